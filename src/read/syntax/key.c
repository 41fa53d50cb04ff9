#include "read/syntax/key.h"

#include <ctype.h>
#include <stdio.h>

#include "base/memory.h"
#include "read/lex/token.h"

/* The first word of each list is the standard name. Underscores and letter case are ignored. */
static const char *const STEMS[] = {
    [STEM_A] = "A amat amatrix alower",
    [STEM_B] = "b weights bsol csol bvec",
    [STEM_BHAT] = "bhat bh bstar bembed bembedded bemb bbar blow hatb embeddedweights alphaEEst",
    [STEM_C] = "c nodes abscissae cvec",
    [STEM_BDENSE] = "bdense",
    [STEM_ALPHA] = "alpha",
    [STEM_ERROR] = "e er err berr berror cerror dc evec",
    [STEM_D] = "d",
    [STEM_SMALL_A] = "a",
    [STEM_BETA] = "beta"};

static const struct {
    char part;
    const char *words;
} PARTS[] = {{'I', "I im imp impl implicit dirk"},
             {'E', "E ex exp expl explicit erk"},
             {'L', "L"},
             {'D', "D"},
             {'U', "U"},
             {'t', "t"},
             {'~', "tilde"},
             {'^', "hat"}};

char key_part(const char *word) {
    for (int i = 0; i < COUNT_OF(PARTS); i++)
        if (word_in(word, PARTS[i].words))
            return PARTS[i].part;
    return 0;
}

Key key_make(Stem stem, char part, int partition) {
    return (Key){.stem = stem, .part = part, .subscript = {partition, NO_PARTITION}};
}

Key key_plain(Stem stem) {
    return key_make(stem, 0, NO_PARTITION);
}

bool key_equal(Key x, Key y) {
    return x.stem == y.stem && x.spec == y.spec && x.part == y.part &&
           x.subscript[0] == y.subscript[0] && x.subscript[1] == y.subscript[1];
}

/* Tries the longest stem first, so that bhat is not read as b with the part "hat". */
static bool parse_letters(Key *key, char *letters) {
    for (size_t length = strlen(letters); length > 0; length--) {
        char next = letters[length], part = next ? key_part(letters + length) : 0;
        if (next && !part)
            continue;
        letters[length] = '\0';
        int stem = 0, last = part ? STEM_BDENSE : STEM_BETA;
        while (stem <= last && !word_in(letters, STEMS[stem]))
            stem++;
        letters[length] = next;
        if (stem <= last) {
            *key = key_make((Stem)stem, part, NO_PARTITION);
            return true;
        }
    }
    return false;
}

static bool starts_number(const char *text) {
    return isdigit((unsigned char)*text) ||
           (text[0] == '_' && text[1] == 'q' && (!text[2] || text[2] == '_'));
}

static bool parse_suffix(Suffix *suffix, const char *text) {
    for (*suffix = (Suffix){0}; *text; suffix->count++) {
        text += *text == '_';
        size_t length = *text == 'q' ? 1 : strspn(text, "0123456789");
        if (!length || length >= sizeof suffix->digits[0] || suffix->count == 2)
            return false;
        memcpy(suffix->digits[suffix->count], text, length);
        text += length;
    }
    return true;
}

static bool parse_whole(Key *key, const char *name) {
    char letters[32] = {0};
    size_t count = 0;
    for (; *name && !starts_number(name) && count + 1 < sizeof letters; name++)
        if (*name != '_')
            letters[count++] = *name;
    Suffix suffix;
    if (!parse_suffix(&suffix, name) || !parse_letters(key, letters))
        return false;
    key->suffix = suffix;
    return true;
}

bool key_is_derived(const char *name) {
    return strstr(name, "assembled_") || strstr(name, "solve_");
}

bool key_parse(Key *key, const char *name, bool prefixed) {
    if (parse_whole(key, name))
        return true;
    if (!prefixed || strlen(name) > LIMIT_PREFIXED_NAME || key_is_derived(name))
        return false;
    const char *ending = name + (strlen(name) > 4 ? strlen(name) - 4 : 0);
    if (word_in(ending, "amat bvec cvec evec") && !strchr(name, '_')) /* Mathematica's crkamat */
        return parse_whole(key, ending);
    for (const char *word = name, *end; (end = strchr(word, '_')); word = end + 1) {
        if (!parse_whole(key, end + 1))
            continue;
        char last[16];
        snprintf(last, sizeof last, "%.*s", (int)(end - word), word);
        if (!key->part && word_in(last, "imp impl implicit exp expl explicit"))
            key->part = key_part(last);
        return true;
    }
    return false;
}

KeyName key_name(Key key) {
    KeyName name;
    if (key.spec) {
        snprintf(name.text, sizeof name.text, "%s", key.spec->name);
        if (strchr(name.text, '#'))
            *strchr(name.text, '#') = (char)('0' + key.subscript[0]);
        return name;
    }
    const char *stem = STEMS[key.stem], *part = "";
    for (int i = 0; i < COUNT_OF(PARTS); i++)
        if (PARTS[i].part == key.part)
            part = PARTS[i].words;
    Text text = {0};
    text_printf(&text, "%.*s%.*s", (int)strcspn(stem, " "), stem, (int)strcspn(part, " "), part);
    for (int k = 0; k < 2 && key.subscript[k] != NO_PARTITION; k++) {
        text_append(&text, k ? "," : "{");
        if (key.subscript[k] == EACH_PARTITION)
            text_append(&text, "q");
        else
            text_printf(&text, "%d", key.subscript[k]);
    }
    snprintf(name.text, sizeof name.text, "%s%s", text_string(&text),
             key.subscript[0] == NO_PARTITION ? "" : "}");
    text_clear(&text);
    return name;
}
