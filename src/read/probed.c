#include "read/probed.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "order/order.h"
#include "probe/stages.h"
#include "probe/weights.h"

/* What is known of one step: its tableau if table.count is not 0, and otherwise its weights. */
typedef struct {
    const ProbeRecord *record;
    StageTable table;
    MeasuredSeries series;
    ReadOptions options;
} ProbedStep;

static bool has_estimate(const ProbedStep *step) {
    return step->table.count ? step->table.has_estimate : step->series.has_estimate;
}

/* Reads the blocks, which it clears, after the "gark:" lines of the record. */
static Tableau *read_blocks(const ProbedStep *step, Text *blocks, Error *error) {
    const Text *settings = &step->record->settings;
    char *text = string_printf("%s%s", text_string(settings), text_string(blocks));
    Tableau *tableau =
        read_text(text, settings->length + blocks->length, "probe.txt", &step->options, error);
    int lines = 0;
    for (size_t k = 0; k < settings->length; k++)
        lines += settings->bytes[k] == '\n';
    if (!tableau && error->at.line > 0 && error->at.line <= lines)
        error->at.line += step->record->first_line - 1;
    else if (!tableau)
        error->at = (Position){0, 0};
    error->excerpt[0] = '\0';
    free(text);
    text_clear(blocks);
    return tableau;
}

static Tableau *tableau_of_stages(const ProbedStep *step, int sign, Error *error) {
    Text blocks = {0};
    double accuracy = stage_table_write(&blocks, &step->table, sign);
    Tableau *tableau = read_blocks(step, &blocks, error);
    if (tableau) {
        tableau->expressions.measured = accuracy;
        tableau->defect = memory_string(step->table.defect);
    }
    return tableau;
}

/* The settings are read as those of Euler's method. */
static Tableau *tableau_of_weights(ProbedStep *step, int sign, Error *error) {
    Text blocks = {0};
    text_printf(&blocks, "structure = rk\nA = 0\nb = 1\n%s",
                has_estimate(step) ? "bhat = 1\n" : "");
    step->options.partitions = 0;
    Tableau *settings = read_blocks(step, &blocks, error);
    Tableau *tableau = settings ? series_tableau(&step->series, sign, error) : NULL;
    if (tableau && settings->requirement_count &&
        !tableau_has_coefficients(tableau, "require", error)) {
        tableau_free(tableau);
        tableau = NULL;
    }
    if (tableau) {
        tableau->name = memory_string(settings->name);
        tableau->claimed_order = settings->claimed_order;
        tableau->claimed_embedded_order = settings->claimed_embedded_order;
        tableau->stated_tolerance = settings->stated_tolerance;
        tableau->stated_bits = settings->stated_bits;
    }
    tableau_free(settings);
    return tableau;
}

static Tableau *make_tableau(ProbedStep *step, int sign, Error *error) {
    Tableau *tableau = step->table.count ? tableau_of_stages(step, sign, error)
                                         : tableau_of_weights(step, sign, error);
    if (tableau && tableau_evaluate(tableau, error))
        return tableau;
    tableau_free(tableau);
    return NULL;
}

/* Some solvers return b - bhat, and others bhat - b. The sign matters only if bhat has the higher
   order, and then the right one shows that. */
static Tableau *make_best_tableau(ProbedStep *step, Error *error) {
    Tableau *minus = make_tableau(step, -1, error);
    Tableau *plus = minus && has_estimate(step) ? make_tableau(step, 1, error) : NULL;
    int order = plus ? order_up_to(minus, LIMIT_VERTICES, true, false, NULL) : 0;
    bool better = plus && order < LIMIT_VERTICES && order_reaches(plus, order + 1, true, NULL);
    tableau_free(better ? minus : plus);
    return better ? plus : minus;
}

static void describe(Tableau *tableau, const ProbedStep *step) {
    const ProbeRecord *record = step->record;
    Text text = {0};
    text_printf(&text, "a running step in %s; %s the weights of %d trees", record->language,
                step->table.count ? "its tableau, which has" : "no tableau, but",
                record->tree_count);
    if (expr_find(&tableau->expressions, "B1") != EXPR_NONE)
        text_append(&text, "; 2N form: du = Ai du + h f, then u = u + Bi du");
    if (!step->table.count || stage_table_iterates(&step->table))
        text_append(&text, "; a Newton or other iteration that stops early lowers the order, so if "
                           "it is too low, tighten the tolerance");
    free(tableau->notation);
    tableau->notation = text_take(&text);
    if (stage_table_has_substeps(&step->table))
        warnings_add(
            &tableau->warnings, WARNING_GUESSED, (Position){0, 0},
            "the step is made of substeps. Their errors can be small enough to pass for rounding, "
            "and the order is then too high: probe one substep");
    if (!has_estimate(step) && !isnan(record->trees->outcomes->estimate))
        warnings_add(&tableau->warnings, WARNING_UNREAD, (Position){0, 0},
                     "the error estimate was not used: it is not the difference of two solutions, "
                     "with its sign, for each component");
}

static void add_method(FoundMethods *out, const ProbeRecord *record, const ReadOptions *options) {
    ProbedStep step = {record, .options = *options};
    step.options.method = NULL;
    Error error = {0};
    Tableau *tableau = NULL;
    if (probe_record_check(record, &error) && stage_table_recover(&step.table, record, &error) &&
        (step.table.count || series_judge(&step.series, record, &error)))
        tableau = make_best_tableau(&step, &error);
    FoundMethod *found = APPEND(out->items, out->count);
    *found = (FoundMethod){tableau, .number = out->count, .line = record->line};
    if (tableau) {
        describe(tableau, &step);
        free(tableau->file);
        tableau->file = NULL;
        tableau->number = found->number;
        tableau->line = found->line;
        found->name = memory_string(tableau->name);
    } else {
        found->error = memory_copy(&error, sizeof error);
    }
    free(step.table.defect);
}

bool probed_read(FoundMethods *out, const char *text, const ReadOptions *options, Error *error) {
    bool done = true;
    for (int line = 1; done && *text;) {
        ProbeRecord record;
        done = probe_record_read(&record, &text, &line, error) &&
               (out->count < LIMIT_METHODS ||
                FAIL(error, "the file exceeds the limit of %d methods", LIMIT_METHODS));
        if (done)
            add_method(out, &record, options);
        probe_record_clear(&record);
    }
    for (FoundMethod *found = out->items; out->count > 1 && found < out->items + out->count;
         found++)
        if (found->tableau && !found->tableau->name)
            found->tableau->name = string_printf("method %d", found->number);
    return done;
}
