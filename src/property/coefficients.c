#include "property/coefficients.h"

#include "property/analysis.h"

extern const Property PROPERTY_NODES;

static bool block_holds_coefficients(const Block *block) {
    return block->role != ROLE_NODES && block->role != ROLE_DENSE;
}

/* A formula in M and l has no single value, and a complex entry is kept in two parts. */
static bool has_plain_entries(const Tableau *tableau) {
    return !tableau_has_role(tableau, ROLE_FORMULAS) && !tableau_has_role(tableau, ROLE_IMAGINARY);
}

static void append_values(NumberList *out, const Number *values, int count, const Ring *ring) {
    for (int k = 0; values && k < count; k++)
        number_set(list_append(out, ring), &values[k], ring);
}

/* Collects the nodes or the coefficients that a requirement bounds. */
static bool collect_bounded(NumberList *out, const Tableau *tableau,
                            const Requirement *requirement) {
    const Ring *ring = tableau->ring;
    if (requirement->property != &PROPERTY_NODES && !requirement->block[0]) {
        for (const Block *b = tableau->blocks; b < tableau->blocks + tableau->block_count; b++)
            if (block_holds_coefficients(b))
                append_values(out, tableau->values + b->first, b->rows * b->columns, ring);
        return has_plain_entries(tableau);
    }
    Method *method = method_of_requirement(tableau, requirement);
    if (!method)
        return false;
    if (requirement->property == &PROPERTY_NODES) {
        for (int q = 0; q < method->count; q++)
            append_values(out, method->partitions[q].c, method->partitions[q].stages, ring);
    } else {
        int s = method->stages;
        append_values(out, method_block(method, 0, 0)->entries, s * s, ring);
        append_values(out, method->partitions[0].b, s, ring);
        append_values(out, method->partitions[0].bhat, s, ring);
    }
    method_free(method);
    return true;
}

static bool margins(NumberList *out, const Tableau *tableau, const Requirement *requirement) {
    const Ring *ring = tableau->ring;
    NumberList bounded = {0};
    bool applies = collect_bounded(&bounded, tableau, requirement);
    for (int k = 0; k < bounded.count; k++) {
        const Number *x = &bounded.items[k];
        if (requirement->upper >= 0)
            number_sub(list_append(out, ring), &tableau->values[requirement->upper], x, ring);
        if (requirement->property != &PROPERTY_NODES)
            number_add(list_append(out, ring), &tableau->values[requirement->upper], x, ring);
        else if (requirement->lower >= 0)
            number_sub(list_append(out, ring), x, &tableau->values[requirement->lower], ring);
    }
    list_clear(&bounded, ring);
    return applies;
}

static void explain(Text *out, Analysis *analysis, const Requirement *requirement) {
    const Tableau *tableau = analysis->tableau;
    NumberList bounded = {0};
    collect_bounded(&bounded, tableau, requirement);
    WideFloat least = wide(INFINITY), most = wide(-INFINITY);
    for (int k = 0; k < bounded.count; k++) {
        least = wide_min(least, number_get_wide(&bounded.items[k], tableau->ring));
        most = wide_max(most, number_get_wide(&bounded.items[k], tableau->ring));
    }
    list_clear(&bounded, tableau->ring);
    if (requirement->property == &PROPERTY_NODES)
        text_printf(out, "the nodes run from %s to %s", wide_format(least, 'g', 6).text,
                    wide_format(most, 'g', 6).text);
    else
        text_printf(out, "the largest has modulus %s",
                    wide_format(wide_max(most, wide_neg(least)), 'g', 6).text);
}

const Property PROPERTY_NODES = {
    .keyword = "c",
    .kind = PROPERTY_IS_FIGURE,
    .margins = margins,
    .explain = explain,
};

int largest_entry(const Tableau *tableau) {
    if (!has_plain_entries(tableau))
        return -1;
    int largest = -1;
    WideFloat most = wide(-1);
    for (const Block *b = tableau->blocks; b < tableau->blocks + tableau->block_count; b++)
        for (int k = 0; block_holds_coefficients(b) && k < b->rows * b->columns; k++) {
            WideFloat size = number_abs_wide(&tableau->values[b->first + k], tableau->ring);
            if (wide_gt(size, most)) {
                largest = b->first + k;
                most = size;
            }
        }
    return largest;
}

static Measurement measure_largest(Analysis *analysis) {
    const Tableau *tableau = analysis_tableau(analysis);
    int entry = largest_entry(tableau);
    return entry < 0 ? NOT_APPLICABLE
                     : measured_wide(number_abs_wide(&tableau->values[entry], tableau->ring));
}

static void describe_largest(Text *line, Analysis *analysis) {
    phrase_add(line, "; ", "|");
    tableau_print_entry_name(line, analysis->tableau, largest_entry(analysis->tableau));
    text_append(line, "| = ");
    figure_print(line, measure_largest(analysis).value);
}

static const char *only_upper(double lower, double upper) {
    return isnan(lower) && !isnan(upper) ? NULL : "'coefficients <= HIGH'";
}

const Property PROPERTY_COEFFICIENTS = {
    .keyword = "coefficients",
    .kind = PROPERTY_IS_FIGURE,
    .measure = measure_largest,
    .line = LINE_LARGEST,
    .key = "largest_coefficient",
    .describe = describe_largest,
    .margins = margins,
    .explain = explain,
    .check_bounds = only_upper,
};
