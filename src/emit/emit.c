#include "emit/emit.h"

#include <assert.h>
#include <string.h>

#include "emit/formats.h"

#define NAME_OF(name, function) name,
#define FUNCTION_OF(name, function) function,
static const char *const FORMAT_NAMES[] = {EMIT_FORMATS(NAME_OF) NULL};
static Emitter *const EMITTERS[] = {EMIT_FORMATS(FUNCTION_OF)};

static const char *const TYPE_NAMES[REAL_TYPE_COUNT + 1] = {[REAL_DOUBLE] = "double",
                                                            [REAL_FLOAT] = "float",
                                                            [REAL_LONG_DOUBLE] = "long-double",
                                                            [REAL_FLOAT128] = "float128"};

/* Here and below, `names` ends with NULL. */
static void print_names(Text *out, const char *const *names) {
    for (int k = 0; names[k]; k++)
        text_printf(out, "%s%s", k == 0 ? "" : names[k + 1] ? ", " : " or ", names[k]);
}

static bool find_name(int *index, const char *name, const char *const *names, const char *what,
                      Error *error) {
    for (*index = 0; names[*index]; ++*index)
        if (strcmp(name, names[*index]) == 0)
            return true;
    Text choices = {0};
    print_names(&choices, names);
    error_set(error, (Position){0, 0}, "unknown %s '%.60s'; choose %s", what, name, choices.bytes);
    text_clear(&choices);
    return false;
}

bool emit_parse_format(const char **out, const char *name, Error *error) {
    int index = 0;
    *out = name;
    return find_name(&index, name, FORMAT_NAMES, "format", error);
}

bool emit_parse_type(RealType *out, const char *name, Error *error) {
    int index = 0;
    bool found = find_name(&index, name, TYPE_NAMES, "type", error);
    *out = (RealType)index;
    return found;
}

void emit_print_formats(Text *out) {
    print_names(out, FORMAT_NAMES);
}

const char *emit_type_name(RealType type) {
    return TYPE_NAMES[type];
}

bool emit(Text *out, const CheckResult *result, const EmitOptions *options, Error *error) {
    assert(out->length == 0);
    int format = 0;
    if (options->format && !find_name(&format, options->format, FORMAT_NAMES, "format", error))
        return false;
    if (!tableau_has_coefficients(result->tableau, "--emit", error))
        return false;
    for (int k = 0; !options->force && k < result->claim_count; k++)
        if (!result->claims[k].verdict.holds)
            return FAIL(error, "nothing written, since the claim '%s' is not verified",
                        result->claims[k].statement);
    Listing listing;
    bool written =
        listing_init(&listing, result, options, error) && EMITTERS[format](out, &listing, error);
    if (!written)
        text_clear(out);
    listing_clear(&listing);
    return written;
}
