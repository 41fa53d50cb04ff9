/* The arrays that may be blocks of a method, and what their names suggest. */
#ifndef GARK_READ_GROUP_ARRAY_H
#define GARK_READ_GROUP_ARRAY_H

#include "base/memory.h"
#include "read/collect/stage.h"

/* A name is only a prior: b may hold the weights, but also the matrix or the nodes. */
typedef struct {
    Key key;       /* if `has_stem` */
    bool has_stem; /* it has the letter or the word of a block */
    bool standard; /* it is a block's name, perhaps after a prefix */
    bool spelt;    /* as a word, such as `weights`, which leaves no doubt */
    bool vague;    /* only a word such as `coefficients`, which may also mean the weights */
    bool marked;   /* as a second row of weights: bp, c_prime */
    bool diagonal; /* gamma, a_diagonal */
    bool extra;    /* dense output, or a predictor */
    bool foreign;  /* that, or a solver's variable */
    char half;     /* of an additive pair: Key.part, or a letter such as the x of xa21; or 0 */
    int number;    /* at its end, or -1 */
    char tag[48];  /* the rest, which tells methods apart: rk4 in rk4_A */
} NameMeaning;

void name_meaning(NameMeaning *out, const char *name, const char *owner);

typedef enum {
    SOURCE_VARIABLE,
    SOURCE_NUMBERED, /* constants such as a21 and a31, or rows such as a2 and a3 */
    SOURCE_STAGES,   /* the matrix or the nodes of stage formulas */
    SOURCE_RESULT,   /* a formula for the solution */
    SOURCE_SUM       /* another sum of slopes */
} ArraySource;

typedef struct {
    const char *name; /* empty if it has none */
    NameMeaning meaning;
    ArraySource source;
    Value value; /* the reader owns its grid. One that is not an array has only a cause. */
    Position at;
    int scope;
    int *members; /* its variables */
    int member_count;
    Doubts doubts;
    bool advances;      /* it is the formula that the solution is set to */
    bool keyed, padded; /* as in a Variable */
    bool helper;        /* its members all stand in lists, so it may only help to write those */
    bool used;          /* by some method */
} NamedArray;

typedef struct {
    NamedArray **items;
    int count;
} ArrayList;

static inline void array_list_add(ArrayList *list, NamedArray *array) {
    *APPEND(list->items, list->count) = array;
}

static inline bool array_has_stem(const NamedArray *array, Stem stem) {
    return array->meaning.has_stem && array->meaning.key.stem == stem;
}

/* Whether it has two indices; or whether it may be a matrix, perhaps a flat one. */
bool array_is_matrix(const NamedArray *array);
bool array_may_be_matrix(const NamedArray *array);

/* The first entry that is not zero, or else one with no position. */
Entry array_first_entry(const NamedArray *array);

/* Whether it is an argument such as P[0], and so a part of an array that is judged for itself. */
bool array_is_excerpt(const NamedArray *array, const Reader *reader);

/* Makes an array with this name. `all` owns it. */
NamedArray *array_new(ArrayList *all, const char *name, const char *owner, Position at, int scope);
NamedArray *array_of_variable(ArrayList *all, const Reader *reader, int index);
void arrays_free(ArrayList *all);

/* numbered.c: joins the constants of one scope, given by their indices, into arrays in `out`. */
void numbered_join_constants(ArrayList *out, ArrayList *all, Reader *reader, const int *constants,
                             int count);

/* Replaces rows such as a2, a3 and a4 by their matrix. */
void numbered_join_rows(ArrayList *list, ArrayList *all, Reader *reader);

/* formula.c: the matrix, the nodes and the sums of a chain. False if it is not a whole step. */
bool formula_arrays(ArrayList *out, ArrayList *all, Reader *reader, const Stages *stages, int chain,
                    const int *sums, int count);

#endif
