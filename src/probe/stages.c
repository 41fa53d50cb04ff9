#include "probe/stages.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

/* Heuristics. Rounding, even in single precision, moves no entry by more than DIFFERENT. A tree's
   weight may be off by WEIGHT_OVER_NOISE times the noise of its terms. */
static const double DIFFERENT = 1e-5, WEIGHT_OVER_NOISE = 300;

static bool is_close(double x, double y) {
    return fabs(x - y) <= DIFFERENT * fmax(1, fabs(x));
}

static bool rows_are_close(const ProbedRow *x, const ProbedRow *y, int slopes) {
    for (int j = 0; j <= slopes; j++)
        if (!is_close(x->factors[j], y->factors[j]))
            return false;
    return x->partition == y->partition;
}

const ProbedRow *stage_table_row(const StageTable *table, int row, int setting) {
    const UnitStep *step = &table->record->steps[setting];
    return row < table->count ? &step->calls[table->calls[row]] : &step->result;
}

/* A call whose slope is never used is still a stage, since a typo may have lost it. But a solver
   may also call f to test it, or to choose a step size. */
static void choose_stages(StageTable *table) {
    const UnitStep *steps = table->record->steps;
    int slopes = table->record->slopes;
    bool kept[LIMIT_PROBE_CALLS] = {false};
    for (int k = slopes - 1; k >= 0; k--) {
        const ProbedRow *call = &steps[0].calls[k];
        bool used = steps[0].result.factors[k] != 0, repeated = false;
        for (int other = 0; other < slopes; other++) {
            used |= kept[other] && steps[0].calls[other].factors[k] != 0;
            repeated |=
                (other < k || kept[other]) && rows_are_close(call, &steps[0].calls[other], slopes);
        }
        kept[k] = used || fabs(steps[0].estimate.factors[k]) > 0 ||
                  (!repeated && is_close(call->factors[slopes], 1) &&
                   rows_are_close(call, &steps[1].calls[k], slopes));
    }
    for (int k = 0; k < slopes; k++)
        if (kept[k])
            table->calls[table->count++] = k;
}

/* Column table->count is the time. */
static double entry_or_time(const StageTable *table, int row, int column, int setting) {
    return column < table->count ? stage_table_entry(table, row, column, setting)
                                 : stage_table_row(table, row, setting)->time;
}

/* Noise far above that of a double shows single precision, which one run may hide by chance. */
static double measure_noise(const StageTable *table) {
    double noise = DBL_EPSILON;
    for (int i = 0; i <= table->count; i++)
        for (int j = 0; j <= table->count; j++) {
            double x = entry_or_time(table, i, j, 0), y = entry_or_time(table, i, j, 1);
            if (is_close(x, y))
                noise = fmax(noise, fabs(x - y) / fmax(1, fabs(x)) / 2);
        }
    return noise > 1e-10 ? fmax(noise, FLT_EPSILON) : noise;
}

/* A number, and the sum of the moduli of its terms. */
typedef struct {
    double value, bound;
} BoundedSum;

static BoundedSum row_times(const ProbedRow *row, const BoundedSum *slopes,
                            const StageTable *table) {
    BoundedSum sum = {0, 0};
    for (int j = 0; j < table->count; j++) {
        sum.value += row->factors[table->calls[j]] * slopes[j].value;
        sum.bound += fabs(row->factors[table->calls[j]]) * slopes[j].bound;
    }
    return sum;
}

/* Whether `weights` and the stages give gamma Phi = `measured` on the tree. */
static bool has_weight(const StageTable *table, const ProbedTree *tree, int setting,
                       const ProbedRow *weights, double measured) {
    BoundedSum slopes[LIMIT_VERTICES][LIMIT_PROBE_CALLS];
    int sizes[LIMIT_VERTICES] = {0};
    for (int v = 0; v < tree->size; v++) {
        sizes[v] = 1;
        for (int i = 0; i < table->count; i++) {
            bool own = stage_table_row(table, i, setting)->partition == tree->colours[v];
            slopes[v][i] = (BoundedSum){own, own};
        }
    }
    for (int v = tree->size - 1; v > 0; v--) {
        sizes[tree->parents[v]] += sizes[v];
        for (int i = 0; i < table->count; i++) {
            const ProbedRow *row = stage_table_row(table, i, setting);
            BoundedSum factor = tree->colours[v] ? row_times(row, slopes[v], table)
                                                 : (BoundedSum){row->time, fabs(row->time)};
            slopes[tree->parents[v]][i].value *= sizes[v] * factor.value;
            slopes[tree->parents[v]][i].bound *= fmax(1, sizes[v] * factor.bound);
        }
    }
    BoundedSum weight = row_times(weights, slopes[0], table);
    return fabs(tree->size * weight.value - measured) <=
           WEIGHT_OVER_NOISE * table->noise * fmax(1, tree->size * weight.bound);
}

static bool has_weights(const StageTable *table, int setting, bool of_estimate) {
    const ProbeRecord *record = table->record;
    const UnitStep *step = &record->steps[setting];
    for (int k = 0; k < record->tree_count; k++) {
        const TreeOutcome *outcome = &record->trees[k].outcomes[setting];
        if (!has_weight(table, &record->trees[k], setting,
                        of_estimate ? &step->estimate : &step->result,
                        of_estimate ? outcome->estimate : outcome->weight))
            return false;
    }
    return true;
}

static bool has_estimate(const StageTable *table) {
    const UnitStep *steps = table->record->steps;
    int slopes = table->record->slopes;
    return rows_are_close(&steps[0].estimate, &steps[1].estimate, slopes) &&
           !rows_are_close(&steps[0].estimate, &(ProbedRow){0}, slopes) &&
           has_weights(table, 0, true) && has_weights(table, 1, true);
}

/* The number of a stage within its partition, from 1. */
static int stage_number(const StageTable *table, int stage) {
    int number = 0;
    for (int k = 0; k <= stage; k++)
        number +=
            stage_table_row(table, k, 0)->partition == stage_table_row(table, stage, 0)->partition;
    return number;
}

static void print_entry_name(Text *out, const StageTable *table, int row, int column) {
    bool in_matrix = row < table->count && column < table->count;
    int stage = row < table->count ? row : column;
    text_append(out, in_matrix ? "A" : row < table->count ? "c" : "b");
    if (table->record->partitions > 1)
        text_printf(out, in_matrix ? "{%d,%d}" : "{%d}",
                    stage_table_row(table, stage, 0)->partition,
                    stage_table_row(table, column, 0)->partition);
    text_printf(out, in_matrix ? "[%d,%d]" : "[%d]", stage_number(table, stage),
                stage_number(table, column));
}

/* Why an entry is x in the first setting and y in the second, or NULL. */
static const char *find_slip(double x, double y, bool is_time) {
    const double *t = PROBE_START, *h = PROBE_STEP;
    if (is_close(x * h[0], y * h[1]))
        return "as if a factor h were missing";
    if (is_close(x / h[0], y / h[1]))
        return "as if h were there twice";
    if (is_time && is_close(x + t[0] / h[0], y + t[1] / h[1]))
        return "as if t were missing";
    if (is_time && is_close(x * h[0] + t[0], y * h[1] + t[1]))
        return "as if t and h were missing";
    return is_time ? "the time is not t + c h" : NULL;
}

static bool find_defect(StageTable *table, Error *error) {
    Text text = {0};
    int count = 0;
    bool explained = true;
    for (int k = 0; k < (table->count + 1) * (table->count + 1) && explained; k++) {
        int i = k / (table->count + 1), j = k % (table->count + 1);
        double x = entry_or_time(table, i, j, 0), y = entry_or_time(table, i, j, 1);
        if (is_close(x, y))
            continue;
        const char *slip = fabs(x) < 1e3 ? find_slip(x, y, j == table->count)
                                         : NULL; /* else a difference quotient */
        explained = slip != NULL;
        if (count++ && explained)
            continue;
        text_clear(&text);
        print_entry_name(&text, table, i, j);
        text_printf(&text, " is %.6g for t = %g and h = %g, but %.6g for t = %g and h = %g%s%s", x,
                    PROBE_START[0], PROBE_STEP[0], y, PROBE_START[1], PROBE_STEP[1],
                    slip ? ": " : "", slip ? slip : "");
    }
    if (!explained)
        error_set(error, (Position){0, 0}, "the step has no B-series, and so no order: %s",
                  text_string(&text));
    if (explained && count > 1)
        text_printf(&text, " (%d entries change in all)", count);
    if (explained && count)
        table->defect = text_take(&text);
    text_clear(&text);
    return explained;
}

static bool starts_from_y(const StageTable *table, Error *error) {
    for (int i = 0; i <= table->count; i++) {
        double factor = stage_table_row(table, i, 0)->factors[table->record->slopes];
        if (fabs(factor - 1) <= WEIGHT_OVER_NOISE * table->noise)
            continue;
        char place[32] = "its result";
        if (i < table->count)
            snprintf(place, sizeof place, "stage %d", i + 1);
        return FAIL(
            error, "the step has no B-series, and so no order: %s starts from %.15g y, not y%s",
            place, factor,
            is_close(factor, 1) ? ". Is a constant such as 1/3 rounded, or in single precision?"
                                : "");
    }
    return true;
}

static bool rejects(const ProbeRecord *record) {
    ProbedRow unchanged = {0};
    unchanged.factors[record->slopes] = 1;
    return rows_are_close(&record->steps[0].result, &unchanged, record->slopes) ||
           rows_are_close(&record->steps[1].result, &unchanged, record->slopes);
}

static bool has_every_partition(const StageTable *table) {
    unsigned seen = 0;
    for (int i = 0; i < table->count; i++)
        seen |= 1U << stage_table_row(table, i, 0)->partition;
    return seen == (2U << table->record->partitions) - 2;
}

/* The trees of the first setting start from y = 0, so the factor of y does not change them. */
bool stage_table_recover(StageTable *table, const ProbeRecord *record, Error *error) {
    *table = (StageTable){.record = record};
    if (!record->slopes)
        return true;
    choose_stages(table);
    table->noise = measure_noise(table);
    bool linear = has_every_partition(table) && has_weights(table, 0, false);
    if (linear && !starts_from_y(table, error))
        return false;
    if (!linear || !has_weights(table, 1, false)) {
        table->count = 0;
        return !rejects(record) ||
               FAIL(error, "the step adapts: on some problems it returns y unchanged, as if it "
                           "rejected the "
                           "step, so it has no order. Turn off its error control");
    }
    table->has_estimate = has_estimate(table);
    return find_defect(table, error);
}

/* A new step starts where a row repeats in all later ones, and in b. */
bool stage_table_has_substeps(const StageTable *table) {
    for (int first = 2; first + 1 < table->count && table->record->partitions == 1; first++) {
        bool repeats = true, moves = false;
        for (int j = 0; j < first; j++) {
            moves |= stage_table_entry(table, first, j, 0) != 0;
            for (int i = first + 1; i <= table->count; i++)
                repeats &= is_close(stage_table_entry(table, first, j, 0),
                                    stage_table_entry(table, i, j, 0));
        }
        if (repeats && moves && fabs(stage_table_row(table, first, 0)->time - 1) > DIFFERENT)
            return true;
    }
    return false;
}

bool stage_table_iterates(const StageTable *table) {
    for (int i = 0; i < table->count; i++) {
        const ProbedRow *row = stage_table_row(table, i, 0);
        int equal = 0;
        for (int j = 0; j <= i; j++)
            equal += stage_table_row(table, j, 0)->partition == row->partition &&
                     stage_table_row(table, j, 0)->time == row->time;
        if (equal >= 3)
            return true;
    }
    return false;
}
