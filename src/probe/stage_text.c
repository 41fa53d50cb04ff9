/* Writes a recovered tableau in the shortest numbers that agree with the measurement. */
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "algebra/recognise.h"
#include "probe/stages.h"

/* A written number is off by the noise of its measurement, and by as much again from shortening.
   One measurement may also be noisier than the two settings showed. */
static const double ACCURACY_OVER_NOISE = 3;

/* A fraction must be so simple that a quarter of the measured digits confirm it. */
static void print_number(Text *out, double x, double noise) {
    double radius = noise * fmax(1, fabs(x));
    char decimal[32] = "0";
    for (int digits = 1; digits <= DBL_DECIMAL_DIG && fabs(strtod(decimal, NULL) - x) > radius;
         digits++)
        snprintf(decimal, sizeof decimal, "%.*g", digits, x);
    Ring *ring = ring_real(DBL_MANT_DIG);
    Number *value = vector_new(1, ring);
    number_set_double(value, x, ring);
    char *fraction = recognise_fraction(value, wide(radius), wide(pow(noise, -0.25)), false, ring);
    text_append(out, fraction && strlen(fraction) <= strlen(decimal) + 1 ? fraction : decimal);
    free(fraction);
    vector_free(value, 1, ring);
    ring_release(ring);
}

/* Williamson's 2N form: for each stage i, du = A[i] du + h f(u), and then u = u + B[i] du. */
typedef struct {
    double A[LIMIT_PROBE_2N_STAGES], B[LIMIT_PROBE_2N_STAGES];
    int stages; /* 0 if the tableau has no such form */
    double noise;
    bool negated_A, negated_B; /* the step has the wrong sign before all of them */
} LowStorageForm;

static double low_storage_entry(const LowStorageForm *form, int row, int column, int sign_of_A) {
    double entry = 0;
    for (int k = row - 1; k >= column; k--)
        entry = form->B[k] + (k + 1 < row ? sign_of_A * form->A[k + 1] * entry : 0);
    return entry;
}

static double sum_of_weights(const LowStorageForm *form, int sign_of_A) {
    double sum = 0;
    for (int j = 0; j < form->stages; j++)
        sum += low_storage_entry(form, form->stages, j, sign_of_A);
    return sum;
}

/* Every method of two stages has this form, so it shows nothing there. */
static LowStorageForm find_low_storage_form(const StageTable *table) {
    const LowStorageForm none = {.noise = table->noise};
    LowStorageForm form = {.stages = table->count, .noise = table->noise};
    if (table->record->partitions > 1 || form.stages < 3 || form.stages > LIMIT_PROBE_2N_STAGES)
        return none;
    for (int i = 0; i < form.stages; i++) {
        form.B[i] = stage_table_entry(table, i + 1, i, 0);
        double change = i ? stage_table_entry(table, i + 1, i - 1, 0) - form.B[i - 1] : 1;
        if (fabs(form.B[i]) < 1e-3 || fabs(change) < 1e-4)
            return none;
        form.A[i] = change / form.B[i];
        form.noise = fmax(form.noise, table->noise / fabs(form.B[i]));
    }
    for (int i = 1; i <= form.stages; i++)
        for (int j = 0; j < i; j++) {
            double entry = stage_table_entry(table, i, j, 0);
            if (fabs(low_storage_entry(&form, i, j, 1) - entry) >
                10 * form.noise * fmax(1, fabs(entry)))
                return none;
        }
    double sum = sum_of_weights(&form, 1), slack = sqrt(form.noise);
    form.negated_A = fabs(sum - 1) > slack && fabs(sum_of_weights(&form, -1) - 1) <= slack;
    form.negated_B = fabs(sum + 1) <= slack;
    return form;
}

/* With these names, the search for a typo finds a coefficient of the loop. */
static void print_low_storage_form(Text *out, const LowStorageForm *form) {
    text_append(out, form->negated_A ? "let sign_of_A = -1\n" : "");
    text_append(out, form->negated_B ? "let sign_of_B = -1\n" : "");
    for (int k = 1; k < 2 * form->stages; k++) {
        bool is_A = k % 2 == 0, negated = is_A ? form->negated_A : form->negated_B;
        text_printf(out, "let %c%d = ", is_A ? 'A' : 'B', k / 2 + 1);
        print_number(out, (negated ? -1 : 1) * (is_A ? form->A : form->B)[k / 2], form->noise);
        text_append(out, "\n");
    }
}

static void print_entry(Text *out, const StageTable *table, const LowStorageForm *form, int row,
                        int column) {
    if (!form->stages || column >= row) {
        print_number(out, stage_table_entry(table, row, column, 0), table->noise);
        return;
    }
    for (int k = column; k < row; k++) {
        if (k > column)
            text_printf(out, " + %sA%d*(", form->negated_A ? "sign_of_A*" : "", k + 1);
        text_printf(out, "%sB%d", form->negated_B ? "sign_of_B*" : "", k + 1);
    }
    for (int k = column + 1; k < row; k++)
        text_append(out, ")");
}

static void print_name(Text *out, const StageTable *table, const char *stem, int q, int m) {
    text_append(out, stem);
    if (table->record->partitions > 1)
        text_printf(out, m ? "{%d,%d}" : "{%d}", q, m);
    text_append(out, m ? " =\n" : " = ");
}

static void print_row(Text *out, const StageTable *table, const LowStorageForm *form, int row,
                      int m) {
    for (int j = 0, printed = 0; j < table->count; j++)
        if (stage_table_row(table, j, 0)->partition == m) {
            text_append(out, printed++ ? ", " : "");
            print_entry(out, table, form, row, j);
        }
    text_append(out, "\n");
}

/* With a sign, the embedded weights of partition q; otherwise its nodes. */
static void print_vector(Text *out, const StageTable *table, int q, int sign) {
    const UnitStep *step = table->record->steps;
    print_name(out, table, sign ? "bhat" : "c", q, 0);
    for (int j = 0, printed = 0; j < table->count; j++) {
        int call = table->calls[j];
        if (step->calls[call].partition != q)
            continue;
        text_append(out, printed++ ? ", " : "");
        print_number(out,
                     sign ? step->result.factors[call] + sign * step->estimate.factors[call]
                          : step->calls[call].time,
                     table->noise);
    }
    text_append(out, "\n");
}

double stage_table_write(Text *out, const StageTable *table, int sign) {
    int partitions = table->record->partitions;
    LowStorageForm form = find_low_storage_form(table);
    text_printf(out, "structure = %s\n", partitions > 1 ? "gark" : "rk");
    print_low_storage_form(out, &form);
    for (int q = 1; q <= partitions; q++) {
        for (int m = 1; m <= partitions; m++) {
            print_name(out, table, "A", q, m);
            for (int i = 0; i < table->count; i++)
                if (stage_table_row(table, i, 0)->partition == q)
                    print_row(out, table, &form, i, m);
        }
        print_name(out, table, "b", q, 0);
        print_row(out, table, &form, table->count, q);
        print_vector(out, table, q, 0);
        if (table->has_estimate)
            print_vector(out, table, q, sign);
    }
    return ACCURACY_OVER_NOISE * form.noise;
}
