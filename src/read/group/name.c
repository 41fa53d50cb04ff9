/* What the words of a name suggest: the block, the half of a pair, and the method. */
#include <ctype.h>
#include <stdlib.h>

#include "read/group/array.h"
#include "read/syntax/vocabulary.h"

static const struct {
    Stem stem;
    bool spelt;
    const char *words;
} WORDS[] = {{STEM_B, true, "weight weights wt wts"},
             {STEM_C, true, "node nodes abscissa abscissae abscissas times"},
             {STEM_ERROR, true, "err error errors ec db estimate estimator"},
             {STEM_BHAT, true, "embedded embed emb"},
             {STEM_SMALL_A, false, "ah"},
             {STEM_A, false, "as"}};

/* These name the matrix only if no other word names a block. */
static const char MATRIX_WORDS[] =
    "matrix mat coeff coeffs coef coefs coefficient coefficients coupling table tableau butcher";
static const char MARKS[] =
    "hat star prime bar tilde low lo lower alt alternate alternative est second aux p s";
static const char IGNORED[] =
    "get set static rk vec vector array arr m sol solution high hi higher init const k row values";
static const char HALVES[] = "im imp impl implicit dirk ex exp expl explicit erk";

static void add_to_tag(NameMeaning *meaning, const char *text, size_t length) {
    size_t end = strlen(meaning->tag);
    for (size_t k = 0; k < length && end + 1 < sizeof meaning->tag; k++)
        if (text[k] != '_')
            meaning->tag[end++] = (char)tolower((unsigned char)text[k]);
}

static void set_stem(NameMeaning *meaning, Key key, bool spelt) {
    bool weights = meaning->has_stem &&
                   (meaning->key.stem == STEM_BHAT || meaning->key.stem == STEM_ERROR) &&
                   meaning->spelt;
    if (weights && key.stem != STEM_ERROR)
        return; /* errorWeights */
    meaning->key = key;
    meaning->has_stem = true;
    meaning->spelt = spelt;
    meaning->half = key.part ? key.part : meaning->half;
}

/* A block's name, perhaps after rk or one letter, or before one letter: rka, xb, bp. */
static bool read_block_word(NameMeaning *meaning, const char *word) {
    Key key;
    for (int k = 0; k < COUNT_OF(WORDS); k++)
        if (word_in(word, WORDS[k].words)) {
            set_stem(meaning, key_plain(WORDS[k].stem), WORDS[k].spelt);
            return true;
        }
    word +=
        tolower((unsigned char)word[0]) == 'r' && tolower((unsigned char)word[1]) == 'k' && word[2]
            ? 2
            : 0;
    if (key_parse(&key, word, false) && !(meaning->has_stem && key.stem == STEM_D)) {
        set_stem(meaning, key, false);
    } else if (strchr("bcBC", word[0]) && word[1] && word_in(word + 1, MARKS) &&
               key_parse(&key, (char[2]){word[0]}, false)) {
        set_stem(meaning, key, false);
        meaning->marked = true;
    } else if (!meaning->has_stem && strchr("xeiXEI", word[0]) &&
               key_parse(&key, word + 1, false) && key.stem <= STEM_C) {
        set_stem(meaning, key, false);
        meaning->half = (char)tolower((unsigned char)word[0]);
        meaning->marked |= key.part == '~';
    } else {
        return false;
    }
    return true;
}

static void read_words(NameMeaning *meaning, const char *name) {
    char word[WORD_SIZE];
    bool matrix = false;
    char accent = 0;
    for (const char *rest = name; (rest = name_next_word(word, rest));) {
        size_t digits = strspn(rest, "0123456789_");
        bool tagged = false;
        accent = word_in(word, "hat tilde") ? key_part(word) : accent;
        if (word_in(word, HALVES))
            meaning->half = key_part(word);
        else if (word_in(word, MARKS))
            meaning->marked |= meaning->has_stem || strlen(word) > 1;
        else if (word_in(word, MATRIX_WORDS))
            matrix = true;
        else if ((tagged = !word_in(word, IGNORED) ? !read_block_word(meaning, word)
                                                   : isdigit((unsigned char)*rest) && rest[digits]))
            add_to_tag(meaning, word, strlen(word));
        if (rest[digits] || tagged)
            add_to_tag(meaning, rest, digits);
        else if (digits)
            meaning->number = (int)strtol(rest + (*rest == '_'), NULL, 10) % 100000;
    }
    meaning->vague = matrix && !meaning->has_stem;
    if (meaning->vague)
        set_stem(meaning, key_plain(STEM_A), false);
    if (accent && !meaning->half &&
        (!meaning->has_stem || meaning->key.stem == STEM_A || meaning->key.stem == STEM_C)) {
        meaning->half = meaning->key.part = accent;
        meaning->marked = false;
    }
    if (meaning->marked && meaning->has_stem && meaning->key.stem == STEM_B)
        meaning->key.stem = STEM_BHAT;
}

void name_meaning(NameMeaning *out, const char *name, const char *owner) {
    *out = (NameMeaning){.number = -1};
    Token token = {.text = name, .kind = TOKEN_NAME};
    NameTarget target = target_named(&token);
    Key key;
    read_words(out, name);
    if (target_block(&key, &target, true) &&
        (!out->has_stem || !out->spelt || key.stem == out->key.stem ||
         key_parse(&(Key){0}, name, false))) {
        out->key = key;
        out->has_stem = out->standard = true;
        out->half = key.part ? key.part : out->half;
        out->marked = out->vague = false;
        if (key_parse(&key, name, false))
            out->tag[0] = '\0';
    }
    if (out->has_stem && out->key.stem == STEM_C && out->key.part == '^')
        out->marked = true;
    out->diagonal = name_suggests_diagonal(name) && strlen(name) > 1;
    bool greek = out->has_stem && out->key.stem == STEM_ALPHA && !*out->tag;
    out->extra =
        (name_suggests_extra(name) && !greek &&
         !(out->standard && out->key.stem <= STEM_C && !name_has_word(name, "interp dense"))) ||
        (out->has_stem && (out->key.stem == STEM_BDENSE || key_is_derived(name)));
    out->foreign = out->extra || (!out->has_stem && name_suggests_solver(name) && !out->diagonal);
    if (!owner)
        return;
    if (word_in(owner, "Be Bi"))
        out->half = key_part(owner + 1);
    else if (word_in(owner, HALVES))
        out->half = key_part(owner);
    else
        add_to_tag(out, owner, strlen(owner));
}
