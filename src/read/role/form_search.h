/* The search of a group for the arrays of a method that is not a Butcher tableau. */
#ifndef GARK_READ_ROLE_FORM_SEARCH_H
#define GARK_READ_ROLE_FORM_SEARCH_H

#include "read/named.h"
#include "read/role/role.h"

typedef struct {
    Reader *reader;
    const Group *group;
    int count; /* of the arrays that are looked at */
    int base;  /* the first index of those that are given entry by entry */
} FormSearch;

/* A heuristic: weights with one typo still sum to their target within this. */
static const double SUM_TOLERANCE = 0.2;

typedef enum { RANK_EITHER, RANK_OF_VECTOR, RANK_OF_MATRIX } ArrayRank;

/* It has constant entries, and no method uses it. */
bool form_is_free(const NamedArray *array);

/* Whether the name is one of the words, in the same letter case, perhaps after a prefix. */
bool form_name_ends_in(const char *name, const char *words);

/* A free array with such a name, or NULL. */
NamedArray *form_find(const FormSearch *search, const char *words, ArrayRank rank);

/* The cells, counted from 0. The caller clears them. */
CellGrid form_cells(const FormSearch *search, const NamedArray *array);

int form_length(const FormSearch *search, const NamedArray *array);

/* Sets the family of the draft. */
void form_start(const FormSearch *search, const Family *family, const NamedArray *first,
                bool certain);

/* Takes over the cells. NULL if the family has no such block, or it is there already. */
DraftBlock *form_add_cells(const FormSearch *search, const char *name, CellGrid *grid, Position at);

/* `stages` is 0 for a vector. Accepts a NULL array. */
DraftBlock *form_add(const FormSearch *search, const char *name, NamedArray *array, int stages);

/* Multiplies or divides the entries. One that would exceed a limit stays as it is. */
void form_scale_row(const FormSearch *search, CellRow *row, ExprKind kind, Entry factor);

/* Each adds the blocks to the reader's draft, or returns false and changes nothing. */
bool form_read_rosenbrock(const FormSearch *search);
bool form_read_multirate(const FormSearch *search);

#endif
