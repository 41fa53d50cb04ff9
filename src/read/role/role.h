/* Gives the arrays of a group their roles. A tableau file names its blocks. Anywhere else the names
   are only a prior, and the layout is chosen by shapes, sums and order.

   A typo must not change the layout. So shapes and names decide first, the nodes need only a
   majority of the row sums, and the order conditions only choose among layouts that are otherwise
   equal. */
#ifndef GARK_READ_ROLE_ROLE_H
#define GARK_READ_ROLE_ROLE_H

#include "read/group/group.h"

/* A row of numbers that may be the nodes or weights. It counts from 0. */
typedef struct {
    NamedArray *array; /* NULL if there is no such vector */
    CellRow row;
    int rank; /* 0, or 1 and 2 for rows that stand one under another */
    bool borrowed;
    bool of_matrix; /* it is a row or column of the matrix's array */
} Vector;

typedef struct {
    NamedArray *matrix;
    CellGrid A; /* with a row for each stage */
    int stages;
    Vector nodes, weights, embedded;   /* their cells are copies, shifted to the stages */
    NamedArray *diagonal;              /* or NULL */
    const Variable *gamma;             /* the constant on the diagonal, or NULL */
    bool differences;                  /* `embedded` holds b - bhat */
    bool last_row;                     /* the weights are the last row of A */
    bool needs_nodes;                  /* only nodes that agree make it credible */
    int agreement;                     /* rows whose sum is their node, minus the others */
    int order, intended;               /* rough; and if one typo were corrected */
    int weights_prior, embedded_prior; /* the points for their names */
    double score;
    struct {
        const char *text;
        bool certain;
    } notes[8]; /* what was chosen */
    int note_count;
} Layout;

/* What a search for the layouts of one group works with. */
typedef struct {
    Reader *reader;
    const Group *group;
    Vector *vectors;
    int vector_count;
    int base;                /* the first index of the arrays that are given entry by entry */
    unsigned halves[4];      /* a set of the NameMeaning.half of all matrices that are named as A */
    const Variable **gammas; /* constants with the name of a diagonal */
    int gamma_count, matrix_count;
    bool has_whole; /* some matrix called A is an array of its own */
    bool in_pair;   /* the matrix is one half of an additive pair */
} RoleSearch;

/* role.c: fills the draft with the blocks of the best layout among the arrays that are not yet
   used, or of a pair. False if none is convincing. */
bool roles_assign(Reader *reader, const Group *group, bool first);

/* keys.c: whether the names are those of a tableau file, and must be taken as they are. */
bool keys_suffice(const Reader *reader, const Group *group);
bool keys_assign(Reader *reader, const Group *group);

/* forms.c: fills the draft if the arrays are those of a Rosenbrock, Nyström or low-storage method,
   or of a composition; or if their structure is stated, and has names of its own. */
bool forms_assign(Reader *reader, const Group *group);

/* matrix.c: the best layout of one matrix, or one with a score of -INFINITY. Unless `stages` is 0,
   it has that many stages. */
void layout_find(Layout *out, const RoleSearch *roles, NamedArray *matrix, int stages);
void layout_clear(Layout *layout);
void layout_note(Layout *layout, bool certain, const char *text);

/* vectors.c: chooses the vectors for a layout whose A is set, and adds to its score. `extra` are
   the rows and the column that were split from the matrix. */
void layout_choose_vectors(Layout *layout, const RoleSearch *search, const Vector *extra,
                           int extra_count);

/* blocks.c: adds the blocks of a layout to the draft, with a note for each choice. */
void layout_write(Layout *layout, const RoleSearch *search);
void layout_write_pair(Layout halves[2], const RoleSearch *search);

/* Marks an array as part of the draft's method, and warns of what its values rest on. */
void roles_use(Reader *reader, NamedArray *array);

/* order.c: how many of the conditions b.A^(k-1).1 = 1/k! and b.c^(k-1) = 1/k hold, for k = 1, 2,
   ... */
int rough_order(Constants *constants, const CellGrid *A, const CellRow *b);

/* What the rough order would be without one typo. */
typedef struct {
    int order;
    int quadrature; /* by b.c^(k-1) = 1/k alone, which is all that a typo in A leaves */
    bool wrong_weight, wrong_matrix;
} IntendedOrder;

/* Of the weights b + sign * error, with the layout's A and nodes. `error` may be NULL. */
IntendedOrder intended_order(Constants *constants, const Layout *layout, const CellRow *b,
                             const CellRow *error, int sign);

/* Positive if x is the higher. */
int intended_orders_compare(IntendedOrder x, IntendedOrder y);

/* The order as evidence that a row is weights at all. Any row could be corrected to a low order,
   so a correction counts from order 3 on. */
int intended_order_shown(IntendedOrder x);

#endif
