/* The tableau of an explicit step. If the k-th call of f returns the k-th unit vector, then the
   arguments of f are the rows of A, its times are c, and the result is b. */
#ifndef GARK_PROBE_STAGES_H
#define GARK_PROBE_STAGES_H

#include "probe/record.h"

typedef struct {
    const ProbeRecord *record;
    int count;                    /* of the stages; 0 if no tableau describes the step */
    int calls[LIMIT_PROBE_CALLS]; /* the call of f that each stage is */
    double noise;                 /* the rounding of an entry x, as a multiple of max(1, |x|) */
    bool has_estimate;            /* there is an error estimate that is a sum of slopes */
    char *defect;                 /* an entry that lacks h or t, or NULL; the caller frees it */
} StageTable;

/* A tableau is accepted only if it has the weights that were measured on the trees. Fails if the
   step is linear in its slopes, but is not a Runge-Kutta step. */
bool stage_table_recover(StageTable *table, const ProbeRecord *record, Error *error);

/* Row table->count is the result. */
const ProbedRow *stage_table_row(const StageTable *table, int row, int setting);

static inline double stage_table_entry(const StageTable *table, int row, int column, int setting) {
    return stage_table_row(table, row, setting)->factors[table->calls[column]];
}

/* Whether the step is made of smaller ones. */
bool stage_table_has_substeps(const StageTable *table);

/* Whether f is called three times at one time, as in an iteration of fixed length. */
bool stage_table_iterates(const StageTable *table);

/* Writes the blocks of a tableau file, with bhat = b + sign * estimate. Returns the accuracy of its
   numbers, in the unit of `noise`. */
double stage_table_write(Text *out, const StageTable *table, int sign);

#endif
