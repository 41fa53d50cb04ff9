/* Stage formulas, such as k2 = f(t + h/2, y + h/2*k1). A call of a right side is a stage. Its
   argument gives a row of A, and its time a node. Any other sum of slopes may be a row of
   weights. */
#ifndef GARK_READ_COLLECT_STAGE_H
#define GARK_READ_COLLECT_STAGE_H

#include "read/reader.h"

typedef enum {
    TIME_UNKNOWN,
    TIME_GIVEN,
    TIME_INDEXED, /* t + c[i]*h */
    TIME_WRONG    /* t + c2, with no step size */
} TimeKind;

/* A sum of slopes. Entry j of `row` is the coefficient of stage j of its chain. */
typedef struct {
    CellRow row;
    CellRow coefficients; /* in the order of the text, even where their stages are not known */
    const Token *at, *name;
    const Token *stored_in; /* the last variable that took it, or NULL */
    const char *fault;      /* why it is no row, or NULL */
    int chain;              /* or -1 */
    int call;               /* of a stage; else NO_CALL */
    bool based;             /* it is added to the solution */
    bool stepless;          /* some of its terms lack the step size */
    bool opaque;            /* a coefficient is not a constant */
    bool argument;          /* of a stage */
    bool absorbed;          /* by a longer sum */
    TimeKind time_kind;
    Entry time;
    Atom time_base;
    const char *time_array; /* the c of t + c[i]*h */
    Doubts doubts;
} SlopeSum;

/* The stages of one step. */
typedef struct {
    const Token *callee;
    int first_call;         /* or NO_CALL */
    const char *first_name; /* of the first slope, if no call gives it; or NULL */
    Atom base;              /* the solution; its name may be NULL */
    const char *step;       /* the name of the step size, or NULL */
    int *stages;            /* the sums of the second and later stages */
    int first_slot, count, scope;
    bool read; /* as a method */
} StageChain;

typedef struct {
    SlopeSum *sums;
    StageChain *chains;
    int sum_count, chain_count;
    bool exhausted; /* a limit on the work was reached */
} Stages;

void stages_find(Stages *out, Reader *reader);
void stages_clear(Stages *stages);

/* Reads the time among the arguments of a call. `like` is the time of another stage, or NULL. */
void stages_read_time(SlopeSum *out, Reader *reader, int call, const SlopeSum *like);

#endif
