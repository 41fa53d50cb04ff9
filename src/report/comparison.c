/* The table that compares several methods. */
#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/utf8.h"
#include "diagnose/diagnosis.h"
#include "property/analysis.h"
#include "report/line.h"
#include "report/report.h"
#include "stability/stability.h"

enum { LONGEST_NAME = 28, GAP = 2 }; /* characters */

/* A long name keeps both ends, since names in a family often differ only at the end. */
static void cell_name(Text *out, const CheckResult *result) {
    Text name = {0};
    report_user_text(&name, report_name(result->tableau));
    int width = string_width(text_string(&name)), character = 0, half = LONGEST_NAME / 2;
    for (const char *byte = text_string(&name); *byte; byte++) {
        bool starts = !utf8_is_continuation(*byte);
        character += starts;
        if (width <= LONGEST_NAME || character < half || character > width - half)
            text_append_bytes(out, byte, 1);
        else if (starts && character == half)
            text_append(out, "…");
    }
    text_clear(&name);
}

static void cell_number(Text *out, const CheckResult *result) {
    text_printf(out, "%d", result->tableau->number);
}

static void cell_line(Text *out, const CheckResult *result) {
    text_printf(out, "%d", result->tableau->line);
}

static void cell_stages(Text *out, const CheckResult *result) {
    if (result->properties && result->properties->method)
        text_printf(out, "%d", analysis_count(result->properties, &PROPERTY_STAGES));
    else if (result->tableau->family->specs)
        text_printf(out, "%d", tableau_group_stages(result->tableau, 1));
}

static void cell_solves(Text *out, const CheckResult *result) {
    if (result->properties && result->properties->method)
        text_printf(out, "%d", analysis_count(result->properties, &PROPERTY_IMPLICIT_SOLVES));
}

static void cell_order(Text *out, const CheckResult *result) {
    const OrderResult *order = &result->order;
    text_printf(out, "%s%d", order->main.end == ORDER_DECIDED ? "" : "≥", order->main.order);
    if (order->has_embedded)
        text_printf(out, "(%s%d)", order->embedded.end == ORDER_DECIDED ? "" : "≥",
                    order->embedded.order);
}

static void cell_exact(Text *out, const CheckResult *result) {
    text_append(out, result->order.main.exact ? "yes" : "no");
}

static void cell_error(Text *out, const CheckResult *result) {
    if (wide_is_finite(result->order.main.error_norm))
        text_append(out, wide_format(result->order.main.error_norm, 'e', 3).text);
}

static void cell_stiffly_accurate(Text *out, const CheckResult *result) {
    Analysis *properties = result->properties;
    if (properties &&
        analysis_measure(properties, &PROPERTY_STIFFLY_ACCURATE)->state == VALUE_KNOWN)
        text_append(out, analysis_holds(properties, &PROPERTY_STIFFLY_ACCURATE) ? "yes"
                         : analysis_holds(properties, &PROPERTY_STIFFLY_ACCURATE_PERMUTED)
                             ? "permuted"
                             : "no");
}

static void print_interval(Text *out, WideFloat limit) {
    if (wide_is_inf(limit))
        text_append(out, "(-∞, 0]");
    else if (wide_is_nan(limit))
        text_append(out, "not computed");
    else
        text_printf(out, "[%s%s, 0]", wide_is_positive(limit) ? "-" : "",
                    wide_format(limit, 'g', 4).text);
}

/* The angle is rounded down. The term 1e-6 keeps a computed 44.999999999 from becoming 44.99. */
static void print_equal(Text *out, const Profile *profile) {
    if (profile->a_stable.holds)
        text_append(out, profile->l_stable.holds ? "L" : "A");
    else if (wide_is_inf(profile->real_limit) && !isnan(profile->alpha))
        text_printf(out, "A(%.4g°)", floor(100 * profile->alpha + 1e-6) / 100);
    else if (wide_is_finite(profile->real_limit))
        print_interval(out, profile->real_limit);
}

/* The result for equal z is shown only if no partition but 0 is explicit: it assumes z0 = 0. */
static void cell_stability(Text *out, const CheckResult *result) {
    const Stability *stability = result->stability;
    if (!stability)
        return;
    const Imex *imex = &stability->imex;
    Text equal = {0};
    if (imex->explicit_count) {
        text_append(out, "explicit ");
        print_interval(out, imex->explicit_limit);
    }
    if (stability->profiles->decided && imex->explicit_count == imex->is_explicit[0])
        print_equal(&equal, stability->profiles);
    if (equal.length)
        text_printf(out, "%s%s", out->length ? "; " : "", text_string(&equal));
    if (equal.length && stability->scope)
        text_printf(out, " (%s)", stability->scope);
    text_clear(&equal);
}

static void cell_claims(Text *out, const CheckResult *result) {
    if (result->claim_count > 0)
        text_append(out, result->claims_hold ? "hold" : result->limited ? "UNDECIDED" : "FAIL");
}

static void cell_suspect(Text *out, const CheckResult *result) {
    const Diagnosis *diagnosis = result->diagnosis;
    const Correction *best =
        diagnosis && diagnosis->correction_count ? diagnosis->corrections : NULL;
    if (best && best->change_count && best->changes[0].at.line)
        text_printf(out, "line %d", best->changes[0].at.line);
    else if (best)
        text_append(out, "yes");
}

static void cell_warnings(Text *out, const CheckResult *result) {
    const Warnings *warnings = &result->warnings;
    bool listed[WARNING_KIND_COUNT] = {false};
    text_append(out, warnings_say_partial(warnings) ? "only PART judged" : "");
    for (int k = 0; k < warnings->count; k++) {
        WarningKind kind = warnings->items[k].kind;
        if (!listed[kind])
            text_printf(out, "%s%s", out->length ? ", " : "", warning_code(kind));
        listed[kind] = true;
    }
}

static const struct {
    const char *title;
    void (*cell)(Text *, const CheckResult *);
    bool of_file; /* only for the methods of one file */
} columns[] = {{"No.", cell_number, true},
               {"Method", cell_name, false},
               {"Line", cell_line, true},
               {"Stages", cell_stages, false},
               {"Solves", cell_solves, false},
               {"Order", cell_order, false},
               {"Exact", cell_exact, false},
               {"Error norm", cell_error, false},
               {"Stiffly", cell_stiffly_accurate, false},
               {"Stability", cell_stability, false},
               {"Claims", cell_claims, false},
               {"Suspect", cell_suspect, true},
               {"Warnings", cell_warnings, false}};

enum { COLUMNS = COUNT_OF(columns) };

static void write_row(Text *out, const Text *cells, const int *widths) {
    int last = COLUMNS - 1;
    while (widths[last] == 0)
        last--;
    for (int c = 0; c <= last; c++)
        if (widths[c] > 0)
            text_append_padded(out, cells[c].length ? cells[c].bytes : "-",
                               c < last ? widths[c] + GAP : 0);
    text_append(out, "\n");
}

void write_comparison(Text *out, CheckResult *const *results, int count, bool places) {
    assert(count >= 1);
    Text *cells = NEW(Text, (count + 1) * COLUMNS); /* row after row, with the titles first */
    int widths[COLUMNS] = {0};
    for (int c = 0; c < COLUMNS; c++) {
        text_append(&cells[c], columns[c].title);
        for (int k = 0; k < count && (places || !columns[c].of_file); k++) {
            Text *cell = &cells[(k + 1) * COLUMNS + c];
            columns[c].cell(cell, results[k]);
            int width = FLINT_MAX(string_width(text_string(cell)), (int)strlen(columns[c].title));
            if (cell->length > 0 && width > widths[c])
                widths[c] = width;
        }
    }
    for (int k = 0; k <= count; k++) {
        write_row(out, &cells[k * COLUMNS], widths);
        for (int c = 0; c < COLUMNS; c++)
            text_clear(&cells[k * COLUMNS + c]);
    }
    free(cells);
}
