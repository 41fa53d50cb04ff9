#include "method/family.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

const Family *const FAMILIES[] = {
    &FAMILY_RK,
    &FAMILY_ARK,
    &FAMILY_GARK,
    &FAMILY_ADI,
    &FAMILY_PARALLEL_ADI,
    &FAMILY_LDU,
    &FAMILY_SPLITTING,
    &FAMILY_FSRK,
    &FAMILY_COMPOSITION,
    &FAMILY_MRI,
    &FAMILY_MRI_SR,
    &FAMILY_MRGARK,
    &FAMILY_ROSENBROCK,
    &FAMILY_NYSTROM,
    &FAMILY_2N,
    &FAMILY_SHU_OSHER,
    NULL,
};

void families_print(Text *out, const char *conjunction) {
    text_append(out, FAMILIES[0]->name);
    for (int k = 1; FAMILIES[k]; k++)
        text_printf(out, "%s %s", FAMILIES[k + 1] ? "," : conjunction, FAMILIES[k]->name);
}

/* Whether the name is the first word of `pattern`. */
static bool matches(const char *pattern, const char *name) {
    for (; *pattern && *pattern != ' '; pattern++) {
        size_t length = *pattern == '#' ? strspn(name, "0123456789") : *pattern == *name;
        if (length == 0)
            return false;
        name += length;
    }
    return *name == '\0';
}

bool family_has_block(const Family *family, const char *name) {
    const char *subscript = name + strcspn(name, "{");
    char stem[BLOCK_NAME_SIZE];
    snprintf(stem, sizeof stem, "%.*s", (int)(subscript - name), name);
    bool like_b = !strcmp(stem, "bhat") || !strcmp(stem, "c") || !strcmp(stem, "bdense");
    for (const char *word = family->blocks; word; word = strchr(word, ' ')) {
        word += *word == ' ';
        if (matches(word, name) || (like_b && *word == 'b' && matches(word + 1, subscript)))
            return true;
    }
    return false;
}

const BlockSpec *family_spec(const Family *family, const char *name) {
    for (const BlockSpec *spec = family->specs; spec && spec->name; spec++)
        if (strlen(spec->name) == strlen(name) && matches(spec->name, name))
            return spec;
    return NULL;
}

void family_matrix_name(char *name, const Family *family, int q, int m) {
    if (family->repeating && (q == 0 || m == 0)) {
        snprintf(name, BLOCK_NAME_SIZE, "A{%c,%c}", q ? 'q' : '0', m ? 'q' : '0');
        return;
    }
    const char *pattern = family->matrices[1 + (m > q) - (m < q)];
    bool in_subscript = false;
    for (char *end = name + BLOCK_NAME_SIZE; *pattern; pattern++) {
        in_subscript |= *pattern == '{';
        if (in_subscript && (*pattern == 'q' || *pattern == 'm'))
            name += snprintf(name, (size_t)(end - name), "%d", *pattern == 'q' ? q : m);
        else
            *name++ = *pattern;
    }
    *name = '\0';
}

void right_side_print(Text *out, RightSide right) {
    uint64_t common = n_gcd((ulong)labs(right.numerator), right.density);
    text_printf(out, "%ld", right.numerator ? right.numerator / (long)common : 0);
    if (right.density > common)
        text_printf(out, "/%" PRIu64, right.density / common);
}

void named_matrices_add(NamedMatrices *list, const char *name, Matrix values, const Ring *ring) {
    values.entries = vector_copy(values.entries, values.rows * values.columns, ring);
    APPEND(list->items, list->count)->name = name;
    list->items[list->count - 1].values = values;
}

void named_matrices_clear(NamedMatrices *list, const Ring *ring) {
    for (int k = 0; k < list->count; k++) {
        const Matrix *values = &list->items[k].values;
        vector_free(values->entries, values->rows * values->columns, ring);
    }
    free(list->items);
}
