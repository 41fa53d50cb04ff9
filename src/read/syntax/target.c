#include "read/syntax/target.h"

#include <stdlib.h>

static int partition_of(const Token *token) {
    _Static_assert(NO_PARTITION == -1, "token_integer returns -1 for other tokens");
    return token_is_word(token, "q") ? EACH_PARTITION : token_integer(token);
}

/* {1}, {q,0} or {first}. */
static const Token *read_subscript(NameTarget *target, const Token *opening) {
    if (token_is(opening, "{") && !opening->gap && token_is_word(opening + 1, "first last") &&
        token_is(opening + 2, "}")) {
        target->subscript[0] = token_is_word(opening + 1, "first") ? FIRST_STEP : LAST_STEP;
        return opening + 3;
    }
    if (!token_is(opening, "{") || partition_of(opening + 1) == NO_PARTITION)
        return opening;
    bool pair = token_is(opening + 2, ",") && partition_of(opening + 3) != NO_PARTITION;
    const Token *closing = opening + (pair ? 4 : 2);
    if (!token_is(closing, "}"))
        return opening;
    target->subscript[0] = partition_of(opening + 1);
    target->subscript[1] = pair ? partition_of(opening + 3) : NO_PARTITION;
    return closing + 1;
}

Index index_read(Span span) {
    const Token *first = span.first, *colon = span_find(span, ":");
    long count = span.end - first, after = span.end - colon - 1;
    if (count == 1 && token_integer(first) >= 0)
        return (Index){INDEX_NUMBER, token_integer(first), -1, span};
    if ((count == 1 && token_is_word(first, "end")) ||
        (count == 2 && token_is(first, "-") && token_integer(first + 1) == 1))
        return (Index){INDEX_LAST, -1, -1, span};
    bool from = colon == first || (colon == first + 1 && token_integer(first) >= 0);
    bool to = after == 0 ||
              (after == 1 && (token_integer(colon + 1) >= 0 || token_is_word(colon + 1, "end")));
    if (colon < span.end && from && to)
        return (Index){INDEX_RANGE, token_integer(first), after ? token_integer(colon + 1) : -1,
                       span};
    return (Index){INDEX_VARIABLE, -1, -1, span};
}

/* One pair of brackets, or Mathematica's two. */
static const Token *read_indices(NameTarget *target, const Token *opening) {
    const Token *closing = span_closer(span_ahead(opening));
    if (!closing)
        return opening;
    int doubled = token_is(opening + 1, "[") && token_is(closing - 1, "]");
    NameTarget longer = *target;
    Span rest = {opening + 1 + doubled, closing - doubled};
    do {
        const Token *comma = span_find(rest, ",");
        if (longer.index_count == 2)
            return opening;
        longer.index[longer.index_count++] = index_read((Span){rest.first, comma});
        rest.first = comma + 1;
    } while (rest.first <= rest.end);
    *target = longer;
    return closing + 1;
}

static bool is_member_sign(const Token *token, Dialect dialect) {
    return (dialect & ANY_CODE) && token_among(token, "-> . %") && token[1].kind == TOKEN_NAME;
}

const Token *target_read(NameTarget *target, const Token *first, Dialect dialect) {
    *target = target_named(first);
    for (int i = 0; i < LIMIT_MEMBER_DEPTH && is_member_sign(target->name + 1, dialect); i++) {
        target->owner = target->name;
        target->name += 2;
    }
    const Token *next = target->name + 1;
    if (token_is(next, "^") && token_is(next + 1, "*"))
        next++;
    if (token_is(next, "*") && token_is_word(target->name, "b") && token_in(next + 1, "[=")) {
        target->starred = true;
        next++;
    }
    next = target->name_end = read_subscript(target, next);
    while (token_in(next, "[(")) {
        const Token *after = read_indices(target, next);
        if (after == next)
            break;
        next = after;
    }
    return next;
}

bool target_key(Key *key, const NameTarget *target, bool prefixed) {
    if (target->subscript[0] <= FIRST_STEP || !key_parse(key, target->name->text, prefixed))
        return false;
    if (target->starred)
        key->stem = STEM_BHAT;
    memcpy(key->subscript, target->subscript, sizeof key->subscript);
    return true;
}

bool target_block(Key *key, const NameTarget *target, bool prefixed) {
    if (!target_key(key, target, prefixed) ||
        (key->suffix.count && key->subscript[0] != NO_PARTITION))
        return false;
    Suffix suffix = key->suffix;
    if (key->stem == STEM_A && suffix.count == 1 && strlen(suffix.digits[0]) == 2 &&
        !strchr(target->name->text, '_'))
        suffix = (Suffix){2, {{suffix.digits[0][0]}, {suffix.digits[0][1]}}};
    for (int k = 0; k < suffix.count; k++)
        key->subscript[k] =
            *suffix.digits[k] == 'q' ? EACH_PARTITION : (int)strtol(suffix.digits[k], NULL, 10);
    return key->stem <= STEM_BDENSE || key->stem == STEM_D || suffix.count == 0;
}

NameTarget target_named(const Token *name) {
    return (NameTarget){.name = name, .subscript = {NO_PARTITION, NO_PARTITION}};
}

bool target_is_simple(const NameTarget *target) {
    return !target->starred && !target->index_count && target->subscript[0] == NO_PARTITION;
}
