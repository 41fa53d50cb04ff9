/* The text that a probe writes about a running solver. docs/reference/probe.md gives its format. */
#ifndef GARK_PROBE_RECORD_H
#define GARK_PROBE_RECORD_H

#include "base/error.h"
#include "base/limits.h"

/* Each system is solved twice, with another start, step size and scale of y. */
enum { PROBE_SETTINGS = 2 };
static const double PROBE_START[PROBE_SETTINGS] = {1, 0.7}, PROBE_STEP[PROBE_SETTINGS] = {0.5, 0.3};

/* Every probe measures the trees up to this size, unless the step fails. */
enum { PROBE_LEAST_SIZE = 4 };

/* A heuristic: two weights that differ by more than this are not one number. */
static const double PROBE_DIFFERENT = 1e-4;

/* One step on the system of a tree. */
typedef struct {
    double calls, times; /* of f, and the distinct times among them */
    double weight;       /* gamma Phi, which is 1 if the condition holds */
    double estimate;     /* the same of the error estimate; NaN if there is none */
    double drift;        /* of a linear invariant */
} TreeOutcome;

/* Vertex 0 is the root, and a parent comes before its children. A colour is a partition, from 1, or
   0 for a leaf of explicit time. */
typedef struct {
    int size, parents[LIMIT_VERTICES], colours[LIMIT_VERTICES];
    bool timed; /* it has such a leaf */
    TreeOutcome outcomes[PROBE_SETTINGS];
} ProbedTree;

/* A vector of the step on unit vectors: the factor of each slope, and then that of y. */
typedef struct {
    int partition; /* of a call of f, from 1 */
    double time;   /* of that call, as a fraction of the step */
    double factors[LIMIT_PROBE_CALLS + 1];
} ProbedRow;

typedef struct {
    ProbedRow *calls, result, estimate;
    int call_count;
} UnitStep;

typedef struct {
    char language[16];
    int partitions;
    int first_line, line; /* where its part of the text starts, and its heading */
    Text settings;        /* that part, with only what follows "gark:" left on each line */
    char *failure;        /* what the step said when it failed, or NULL */
    ProbedTree *trees;
    int tree_count;
    int slopes; /* in each ProbedRow; 0 if the step was not run on unit vectors */
    UnitStep steps[PROBE_SETTINGS];
} ProbeRecord;

/* Whether the text holds the heading of a record. */
bool probe_is_recorded(const char *text);

/* Reads up to the end of the next record, and advances `text` and its line number. The caller
   clears the record, after a failure too. */
bool probe_record_read(ProbeRecord *record, const char **text, int *line, Error *error);
void probe_record_clear(ProbeRecord *record);

/* Fails, with the cause, if the step failed, returned NaN, chose its own step size, or changed a
 * linear invariant. */
bool probe_record_check(const ProbeRecord *record, Error *error);

#endif
