/* A form is a sum of terms, each a constant times at most two unknowns: y + h*(k1 + k2)/2. Stage
   formulas are forms in the step size and the slopes. Every sum that is finished, and every call of
   an unknown function, is recorded here, and collect/stage.c finds the stages among them. */
#ifndef GARK_READ_VALUE_FORM_H
#define GARK_READ_VALUE_FORM_H

#include "read/collect/variable.h"

/* An unknown: a variable, or the result of a call, or else something that has neither name. */
typedef struct {
    const char *name;  /* or NULL */
    int slot;          /* the 2 of k[2]; NO_SLOT; or below that, a hash of another index */
    int call;          /* that gave it, or NO_CALL */
    int calls_before;  /* when the variable was read */
    const char *alias; /* the y of y = y0, if it was read through that; or NULL */
} Atom;

typedef struct {
    Entry coefficient;
    int degree; /* the number of atoms; 3 means more than two */
    int source; /* the sum that it was copied from, or -1 */
    Atom atoms[2];
} Term;

typedef struct {
    int first, count;  /* of its terms */
    const Token *name; /* the variable that it was given to or taken from, or NULL */
    const Token *at;
    int scope;
    int calls_before;
    Doubts doubts;
    const Token *stored_in; /* the last variable that took it, or NULL */
} FormSum;

typedef struct {
    const Token *callee;
    const Token *target; /* the variable that took its result, or NULL */
    int target_slot;
    bool target_indexed; /* by a counter, as k[i] is */
    int first, count;    /* of its arguments */
    int scope;
} FormCall;

typedef struct {
    Term *terms;
    FormSum *sums, *arguments;
    FormCall *calls;
    int term_count, sum_count, argument_count, call_count;
} Forms;

void forms_clear(Forms *forms);

/* As value_binary and value_unary, for operands that are not both constant. */
void form_binary(Value *x, Reader *reader, ExprKind kind, Value *y, const Token *sign);
void form_negate(Value *x, Reader *reader, const Token *sign);

/* Makes x a form, if it is not yet one. It becomes unknown beyond LIMIT_FORM_TERMS_READ. */
void form_convert(Value *x, Reader *reader, const Token *token);

/* Gives a variable's form terms of its own, which remember the sum that they came from. */
void form_copy(Value *x, Reader *reader, int source, const Token *token);

/* Records x if it may be a sum of slopes. Returns the index of the sum, or -1. */
int form_finish(const Value *x, Reader *reader, const Token *name, const Token *at);

/* Records x, and then makes it unknown: it is used in a way that is not linear. */
void form_abandon(Value *x, Reader *reader, const Token *token);

/* Records a call of an unknown function, and sets `out` to its result. */
void form_call(Value *out, Reader *reader, const Token *callee, Value *arguments, int count);

/* Whether a term of the form has two unknowns, as h*k has; or whether one is the step size. */
bool form_has_product(const Forms *forms, const Value *x);
bool form_has_step(const Forms *forms, const Value *x);

#endif
