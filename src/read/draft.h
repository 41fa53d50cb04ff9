/* A draft holds the blocks as the text gives them, before their names and sizes are checked. */
#ifndef GARK_READ_DRAFT_H
#define GARK_READ_DRAFT_H

#include "read/lex/token.h"
#include "read/syntax/key.h"
#include "read/value/constants.h"

typedef struct {
    Key key;
    CellGrid grid; /* a vector is one row */
    Position at;
    bool listed; /* given entry by entry, so its size is not stated */
    bool zeroed; /* an array of a program, whose other entries are zero */
    bool padded; /* a vector that may be shorter than the number of stages */
} DraftBlock;

typedef struct {
    Tableau *tableau; /* receives the settings, then the blocks, and its expressions last */
    Constants *constants;
    Dialect dialect;
    DraftBlock *blocks;
    int block_count;
    Position structure_at, partitions_at, stage_partition_at; /* line 0 where not given */
    Text notes;                                               /* how the file was read */
    const char *weights_name;                                 /* in the text, or NULL */
    bool sundials; /* the text names ARKODE's table, whose layout is known */
} Draft;

/* A node counts as a row sum within this distance, which allows for a table of four digits. It is a
   heuristic for telling conventions apart, and plays no part in the order conditions. */
#define NODE_TOLERANCE 1e-3

/* The same number, typed with the 15 or more digits of a double, agrees within this distance. */
#define COPY_TOLERANCE 1e-14

void draft_clear(Draft *draft);

/* Takes over the grid, and leaves it empty. Fails if the block exists. The address is valid until
   the next block is added. */
DraftBlock *draft_add(Draft *draft, Key key, CellGrid *grid, Position at, Error *error);
void draft_remove(Draft *draft, DraftBlock *block);

/* Adds the block to a tableau, where it has this size. */
void draft_copy_block(Tableau *tableau, const DraftBlock *source, int rows, int columns);

/* Each returns NULL if there is no such block. A plain block has no part and no subscript. */
DraftBlock *draft_find(const Draft *draft, Key key);
DraftBlock *draft_plain(const Draft *draft, Stem stem);
DraftBlock *draft_find_stem(const Draft *draft, Stem stem);

/* One past the last block. */
static inline DraftBlock *draft_end(const Draft *draft) {
    return draft->blocks ? draft->blocks + draft->block_count : NULL;
}

/* Adds a note on how the file was read, if it is new. Unless the reading is `certain`, also adds a
   `guessed` warning. */
void draft_choose(Draft *draft, bool certain, Position at, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
#define draft_note(draft, ...) draft_choose((draft), true, (Position){0, 0}, __VA_ARGS__)
#define draft_guess(draft, ...) draft_choose((draft), false, __VA_ARGS__)

double draft_cell(Draft *draft, const CellGrid *grid, int row, int column);
double draft_row_sum(Draft *draft, const CellGrid *grid, int row); /* 0 outside the grid */

/* Whether most nodes are the row sums of the matrix. A majority is enough, since a table may have a
   typo. Each row votes 1 or -1, or 0 if its node and its sum are both zero. */
bool draft_are_row_sums(Draft *draft, const DraftBlock *vector, const DraftBlock *matrix);
int row_sum_vote(double node, double sum);

#endif
