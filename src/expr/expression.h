/* Expressions as they were written, stored in a pool. A node refers only to earlier nodes, and
   equal nodes are stored once. From them a table can be evaluated again, in any ring, with open
   parameters or with the possible errors of its literals. It can also be written back. */
#ifndef GARK_EXPR_EXPRESSION_H
#define GARK_EXPR_EXPRESSION_H

#include "base/error.h"
#include "ring/number.h"

typedef int Expr;
enum { EXPR_NONE = -1, EXPR_ZERO = 0 }; /* every pool starts with the literal 0 */

typedef enum {
    EXPR_LITERAL,
    EXPR_PI,
    EXPR_X,     /* the variable of root()'s polynomial */
    EXPR_LET,   /* a name for `left` */
    EXPR_PARAM, /* a name whose default is `left` */
    EXPR_FREE,  /* an unknown that starts from `left`; a `?` has no name */
    EXPR_NEGATE,
    EXPR_SQRT,
    EXPR_SIN,
    EXPR_COS,
    EXPR_ATAN,
    EXPR_ADD,
    EXPR_SUBTRACT,
    EXPR_MULTIPLY,
    EXPR_DIVIDE,
    EXPR_POWER,
    EXPR_ROOT /* the real root of `left` nearest to `right` */
} ExprKind;

typedef struct {
    ExprKind kind;
    Expr left, right;
    char *text;    /* a literal as written, or a name */
    fmpq value;    /* of a literal */
    int digits;    /* of a literal: significant digits as written */
    int places;    /* of a literal: its last digit has the weight 10^-places */
    int depth;     /* of nesting */
    bool has_x;    /* contains an EXPR_X outside any root() */
    bool has_free; /* depends on an unknown */
    bool shared;   /* see expr_share */
    Position at;   /* of the first use */
} ExprNode;

typedef struct {
    ExprNode *nodes;
    int count;
    Expr *table; /* a hash table of the nodes, with linear probing */
    int table_size;
    double literal_bits; /* of all the literals' values */
    double measured; /* if not 0, a decimal or fraction x may be off by this times max(1, |x|) */
} ExprPool;

void expr_pool_init(ExprPool *pool);
void expr_pool_init_copy(ExprPool *pool, const ExprPool *source);
void expr_pool_clear(ExprPool *pool);

/* The next four functions return EXPR_NONE and set the error if a limit is exceeded. */

/* `text` is unsigned: digits with an optional point, then an optional exponent after `e`. */
Expr expr_literal(ExprPool *pool, const char *text, Position at, Error *error);

/* Operands that the kind does not take are EXPR_NONE. */
Expr expr_operation(ExprPool *pool, ExprKind kind, Expr left, Expr right, Position at,
                    Error *error);

/* A new EXPR_LET, EXPR_PARAM or EXPR_FREE; only the last may have a NULL name. */
Expr expr_define(ExprPool *pool, ExprKind kind, const char *name, Expr value, Position at,
                 Error *error);

/* An equal node that belongs to this place alone, for a constant that is written once and may
   serve several entries. A definition has its own place already, and is returned as it is. */
Expr expr_share(ExprPool *pool, Expr expression, Position at, Error *error);

/* The latest definition of a name, or EXPR_NONE. */
Expr expr_find(const ExprPool *pool, const char *name);

/* Whether the node is the name that a family gives, such as I. It stands nowhere in the file, and
   its value means nothing. `name` may be NULL. */
bool expr_is_built_in(const ExprNode *node, const char *name);

/* -1 unless the node is a literal whole number up to `most`, perhaps under a name. */
int expr_small_integer(const ExprPool *pool, Expr expression, int most);

/* Prints in the syntax of tableau files. A name is not replaced by its value. */
void expr_print(Text *out, const ExprPool *pool, Expr expression);

/* `used` has a flag for each node. This also sets it for all that the flagged nodes depend on. */
void expr_mark_operands(bool *used, const ExprPool *pool);

/* The same, but skips the guess in root(). It also skips the default values of parameters and
   unknowns, unless `defaults` is true. */
void expr_mark_sources(bool *used, const ExprPool *pool, bool defaults);

#endif
