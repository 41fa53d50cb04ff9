/* The state of one attempt to read a text, which all steps of the reader share. */
#ifndef GARK_READ_READER_H
#define GARK_READ_READER_H

#include "read/collect/variable.h"
#include "read/draft.h"
#include "read/read.h"
#include "read/syntax/statement.h"
#include "read/value/form.h"

/* The end of a message about a table that only running the program would show. */
#define PROBE_ADVICE "check the running solver with --probe"

/* The kinds of space that may or may not separate two entries, as bits. */
typedef enum {
    AMBIGUOUS_SIGN = 1,        /* 1 -1 */
    AMBIGUOUS_COEFFICIENT = 2, /* 2 g */
    AMBIGUOUS_FACTOR = 4,      /* g (1 - g) */
    AMBIGUOUS_ALL = 7
} Ambiguity;

typedef struct {
    unsigned joined;             /* the kinds that this attempt takes to lie within one entry */
    unsigned met;                /* the kinds that occur in the text */
    bool narrow;                 /* a single space separates two entries somewhere */
    Span example[AMBIGUOUS_ALL]; /* for each kind met, the tokens around the first such space */
} Ambiguities;

/* Whether the text is the JSON of an assembled method, and how its partitions are numbered. */
typedef enum {
    ASSEMBLED_UNKNOWN,
    ASSEMBLED_NONE,
    ASSEMBLED_PLAIN,
    ASSEMBLED_FROM_0,
    ASSEMBLED_FROM_1
} Assembled;

struct Reader {
    const char *source;
    const char *encoding; /* if it was not UTF-8 */
    Span text;
    Span program; /* the part of it that is a program; or NULL */
    Dialect dialect;
    const ReadOptions *options;
    Error *error;
    Constants *constants;
    Draft draft; /* first the notes on the whole text, and then one method at a time */

    /* The statements of typed text. In a program these are the "gark:" lines. */
    Statement *statements, *end; /* `end` is one past the last */
    int statement_count;
    Statement **names; /* the statements that give a name a value, by name and then in order */
    int name_count;
    const Statement *current; /* whose value is being read; NULL is the end of the file */
    bool named_in_pool;       /* there are no statements, and the pool has the names */
    bool has_formulas;        /* some statement calls a right side, as in f(t, y) */
    const Family *stated;     /* by the first setting of the structure, or NULL */
    Expr built_in;            /* the name that it gives, once it is used; else EXPR_ZERO */
    Ambiguities spaces;

    /* The state of the evaluation. */
    const char *root_variable; /* of the polynomial being read, or NULL */
    int depth;                 /* of brackets, and of names read on demand */
    int chain;                 /* of assignments inside each other */
    bool by_lines;             /* a line end ends the expression */
    bool in_value;             /* so braces after a name hold data, not statements */
    bool emitted; /* the text states its structure, so names end in the keys of its blocks */
    bool rounds_quotients;  /* the language takes 1/2 for 0 */
    bool repeat_counts;     /* 3*0.5 is three entries, as in Fortran's DATA statement */
    const Token *target;    /* the name that is being assigned, or NULL */
    const Token *outermost; /* the first token of the current statement */
    Doubts doubts;          /* of the current statement */
    struct {
        const char *name;
        int value;
    } counters[2]; /* of the loops that are being repeated */
    int counter_count;
    long repeated;    /* tokens, at most LIMIT_REPEATED_TOKENS */
    long cells;       /* created so far, at most LIMIT_CELLS_READ */
    long visited;     /* cells of large arrays, at most LIMIT_CELLS_VISITED */
    CellGrid **grids; /* of all arrays */
    int grid_count;
    char *limit; /* the first limit that an expression exceeded, or NULL */

    /* What has been collected. */
    Variables variables;
    const Variables *ahead; /* those of the previous pass over a program, or NULL */
    Forms forms;
    Assembled assembled;
    Statements settings; /* that a program states, such as its order */
};

static inline ExprPool *reader_pool(const Reader *reader) {
    return &reader->constants->pool;
}

static inline bool reader_in_program(const Reader *reader) {
    return reader->dialect & ANY_CODE;
}

#endif
