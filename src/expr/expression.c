#include "expr/expression.h"

#include <assert.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"

static bool is_definition(ExprKind kind) {
    return kind == EXPR_LET || kind == EXPR_PARAM || kind == EXPR_FREE;
}

/* The key of a definition is its name alone, so a later definition replaces an earlier one. */
static uint64_t hash_node(const ExprNode *node) {
    uint64_t hash = 0;
    if (!is_definition(node->kind))
        hash = ((uint64_t)node->left * 1000003U + (uint64_t)node->right) * 31U + node->kind + 1;
    if (node->shared)
        hash += (uint64_t)node->at.line * 8191U + (uint64_t)node->at.column;
    for (const char *byte = node->text; byte && *byte; byte++)
        hash = hash * 131U + (unsigned char)*byte;
    return (hash * 0x9E3779B97F4A7C15U) >> 32;
}

static bool same_key(const ExprNode *a, const ExprNode *b) {
    if (is_definition(a->kind) && is_definition(b->kind))
        return strcmp(a->text, b->text) == 0;
    return a->kind == b->kind && a->left == b->left && a->right == b->right &&
           (!a->text || strcmp(a->text, b->text) == 0) && a->shared == b->shared &&
           (!a->shared || position_compare(a->at, b->at) == 0);
}

static Expr *find_slot(const ExprPool *pool, const ExprNode *node) {
    size_t mask = (size_t)pool->table_size - 1, slot = hash_node(node) & mask;
    while (pool->table[slot] != EXPR_NONE && !same_key(&pool->nodes[pool->table[slot]], node))
        slot = (slot + 1) & mask;
    return &pool->table[slot];
}

static void hash_insert(ExprPool *pool, Expr expression) {
    const ExprNode *node = &pool->nodes[expression];
    if (node->text || !is_definition(node->kind))
        *find_slot(pool, node) = expression;
}

static void resize_table(ExprPool *pool, int size) {
    pool->table_size = size;
    pool->table = memory_resize(pool->table, (size_t)size * sizeof *pool->table);
    for (int slot = 0; slot < size; slot++)
        pool->table[slot] = EXPR_NONE;
    for (Expr expression = 0; expression < pool->count; expression++)
        hash_insert(pool, expression);
}

static void append_copy(ExprPool *pool, const ExprNode *node) {
    ExprNode *copy = APPEND(pool->nodes, pool->count);
    *copy = *node;
    copy->text = memory_string(node->text);
    fmpq_init(&copy->value);
    if (!fmpq_is_zero(&node->value))
        fmpq_set(&copy->value, &node->value);
}

/* Keeps the hash table at most half full. */
static Expr store(ExprPool *pool, const ExprNode *node) {
    append_copy(pool, node);
    if (2 * pool->count > pool->table_size)
        resize_table(pool, pool->table_size ? 4 * pool->table_size : 256);
    hash_insert(pool, pool->count - 1);
    return pool->count - 1;
}

void expr_pool_init(ExprPool *pool) {
    *pool = (ExprPool){0};
    store(pool,
          &(ExprNode){.kind = EXPR_LITERAL, .left = EXPR_NONE, .right = EXPR_NONE, .text = "0"});
}

void expr_pool_init_copy(ExprPool *pool, const ExprPool *source) {
    *pool = (ExprPool){.table_size = source->table_size,
                       .literal_bits = source->literal_bits,
                       .measured = source->measured};
    pool->table = memory_copy(source->table, (size_t)source->table_size * sizeof *pool->table);
    for (Expr k = 0; k < source->count; k++)
        append_copy(pool, &source->nodes[k]);
}

void expr_pool_clear(ExprPool *pool) {
    for (Expr k = 0; k < pool->count; k++) {
        free(pool->nodes[k].text);
        fmpq_clear(&pool->nodes[k].value);
    }
    free(pool->nodes);
    free(pool->table);
    *pool = (ExprPool){0};
}

static Expr add_node(ExprPool *pool, ExprNode node, Error *error) {
    const Expr operands[] = {node.left, node.right};
    for (int k = 0; k < 2; k++) {
        if (operands[k] == EXPR_NONE)
            continue;
        assert(operands[k] < pool->count);
        const ExprNode *operand = &pool->nodes[operands[k]];
        node.depth = FLINT_MAX(node.depth, operand->depth + 1);
        node.has_x |= operand->has_x && !(node.kind == EXPR_ROOT && k == 0);
        node.has_free |= operand->has_free;
    }
    if (node.depth > LIMIT_EXPRESSION_DEPTH)
        error_set(error, node.at, "the expression exceeds the limit of %d nested operations",
                  LIMIT_EXPRESSION_DEPTH);
    else if (pool->count >= LIMIT_EXPRESSION_NODES)
        error_set(error, node.at, "the file exceeds the limit of %d numbers and operations",
                  LIMIT_EXPRESSION_NODES);
    else
        return store(pool, &node);
    return EXPR_NONE;
}

/* Collects the significant digits, and sets `digits` and `places`. */
static bool scan_literal(Text *significand, ExprPool *pool, ExprNode *node, Error *error) {
    const char *cursor = node->text;
    long places = 0, written = 0;
    bool point = false;
    for (; isdigit((unsigned char)*cursor) || (*cursor == '.' && !point); cursor++) {
        if (*cursor == '.') {
            point = true;
            continue;
        }
        written++;
        places += point;
        if (*cursor != '0' || significand->length)
            text_append_bytes(significand, cursor, 1);
    }
    char *end = (char *)cursor;
    long exponent = *cursor == 'e' || *cursor == 'E' ? strtol(cursor + 1, &end, 10) : 0;
    if (!written || *end)
        return FAIL_AT(error, node->at, "'%.40s' is not a number", node->text);
    if (written > LIMIT_LITERAL_DIGITS)
        return FAIL_AT(error, node->at, "the number exceeds the limit of %d digits",
                       LIMIT_LITERAL_DIGITS);
    if (exponent > LIMIT_LITERAL_DIGITS || exponent < -LIMIT_LITERAL_DIGITS)
        return FAIL_AT(error, node->at, "the number's exponent exceeds the limit of %d",
                       LIMIT_LITERAL_DIGITS);
    node->digits = (int)significand->length;
    node->places = (int)(places - exponent);
    pool->literal_bits += 3.33 * FLINT_MAX(abs(node->places), node->digits); /* log2(10) */
    return pool->literal_bits <= LIMIT_TOTAL_BITS ||
           FAIL_AT(error, node->at, "the numbers together exceed the limit on their size");
}

static void set_decimal(fmpq_t out, const char *significand, int places) {
    fmpz_set_str(fmpq_numref(out), significand, 10);
    fmpz_set_ui(fmpq_denref(out), 10);
    fmpz_pow_ui(fmpq_denref(out), fmpq_denref(out), (ulong)abs(places));
    if (places < 0) {
        fmpz_mul(fmpq_numref(out), fmpq_numref(out), fmpq_denref(out));
        fmpz_one(fmpq_denref(out));
    }
    fmpq_canonicalise(out);
}

Expr expr_literal(ExprPool *pool, const char *text, Position at, Error *error) {
    ExprNode node = {.kind = EXPR_LITERAL, .left = EXPR_NONE, .right = EXPR_NONE, .at = at};
    node.text = (char *)text;
    Expr expression = *find_slot(pool, &node);
    if (expression != EXPR_NONE)
        return expression;
    Text significand = {0};
    if (scan_literal(&significand, pool, &node, error))
        expression = add_node(pool, node, error);
    if (expression != EXPR_NONE && significand.length)
        set_decimal(&pool->nodes[expression].value, significand.bytes, node.places);
    text_clear(&significand);
    return expression;
}

Expr expr_operation(ExprPool *pool, ExprKind kind, Expr left, Expr right, Position at,
                    Error *error) {
    ExprNode node = {.kind = kind, .left = left, .right = right, .has_x = kind == EXPR_X, .at = at};
    Expr known = *find_slot(pool, &node);
    return known != EXPR_NONE ? known : add_node(pool, node, error);
}

Expr expr_define(ExprPool *pool, ExprKind kind, const char *name, Expr value, Position at,
                 Error *error) {
    ExprNode node = {.kind = kind, .left = value == EXPR_NONE ? EXPR_ZERO : value, .at = at};
    node.right = EXPR_NONE;
    node.text = (char *)name;
    node.has_free = kind == EXPR_FREE;
    return add_node(pool, node, error);
}

Expr expr_share(ExprPool *pool, Expr expression, Position at, Error *error) {
    ExprNode node = pool->nodes[expression];
    if (is_definition(node.kind) || node.shared || expression == EXPR_ZERO)
        return expression;
    node.shared = true;
    node.at = at;
    Expr known = *find_slot(pool, &node);
    return known != EXPR_NONE ? known : add_node(pool, node, error);
}

Expr expr_find(const ExprPool *pool, const char *name) {
    return *find_slot(pool, &(ExprNode){.kind = EXPR_LET, .text = (char *)name});
}

static void mark(bool *used, const ExprPool *pool, bool defaults, bool guesses) {
    for (Expr k = pool->count - 1; k >= 0; k--) {
        const ExprNode *node = &pool->nodes[k];
        bool has_default = node->kind == EXPR_PARAM || node->kind == EXPR_FREE;
        if (used[k] && node->left != EXPR_NONE && (!has_default || defaults))
            used[node->left] = true;
        if (used[k] && node->right != EXPR_NONE && (node->kind != EXPR_ROOT || guesses))
            used[node->right] = true;
    }
}

void expr_mark_operands(bool *used, const ExprPool *pool) {
    mark(used, pool, true, true);
}

void expr_mark_sources(bool *used, const ExprPool *pool, bool defaults) {
    mark(used, pool, defaults, false);
}

/* A minus sign has the precedence of a product, since -(a/b) = (-a)/b. */
typedef enum { LEVEL_SUM, LEVEL_PRODUCT, LEVEL_POWER, LEVEL_ATOM } PrintPrecedence;

static const struct {
    const char *before, *between, *after;
    PrintPrecedence precedence, left, right;
} syntax[] = {
    [EXPR_PI] = {"pi", "", "", LEVEL_ATOM, LEVEL_SUM, LEVEL_SUM},
    [EXPR_X] = {"x", "", "", LEVEL_ATOM, LEVEL_SUM, LEVEL_SUM},
    [EXPR_NEGATE] = {"-", "", "", LEVEL_PRODUCT, LEVEL_PRODUCT, LEVEL_SUM},
    [EXPR_SQRT] = {"sqrt(", "", ")", LEVEL_ATOM, LEVEL_SUM, LEVEL_SUM},
    [EXPR_SIN] = {"sin(", "", ")", LEVEL_ATOM, LEVEL_SUM, LEVEL_SUM},
    [EXPR_COS] = {"cos(", "", ")", LEVEL_ATOM, LEVEL_SUM, LEVEL_SUM},
    [EXPR_ATAN] = {"atan(", "", ")", LEVEL_ATOM, LEVEL_SUM, LEVEL_SUM},
    [EXPR_ADD] = {"", " + ", "", LEVEL_SUM, LEVEL_SUM, LEVEL_PRODUCT},
    [EXPR_SUBTRACT] = {"", " - ", "", LEVEL_SUM, LEVEL_SUM, LEVEL_PRODUCT},
    [EXPR_MULTIPLY] = {"", "*", "", LEVEL_PRODUCT, LEVEL_PRODUCT, LEVEL_POWER},
    [EXPR_DIVIDE] = {"", "/", "", LEVEL_PRODUCT, LEVEL_PRODUCT, LEVEL_POWER},
    [EXPR_POWER] = {"", "^", "", LEVEL_POWER, LEVEL_ATOM, LEVEL_ATOM},
    [EXPR_ROOT] = {"root(", ", ", ")", LEVEL_ATOM, LEVEL_SUM, LEVEL_SUM},
};

static bool starts_with_sign(const ExprPool *pool, Expr expression) {
    const ExprNode *node = &pool->nodes[expression];
    while (node->kind == EXPR_MULTIPLY || node->kind == EXPR_DIVIDE)
        node = &pool->nodes[node->left];
    return node->kind == EXPR_NEGATE;
}

static void print_operand(Text *out, const ExprPool *pool, Expr expression, PrintPrecedence context,
                          bool after_sign) {
    if (expression == EXPR_NONE)
        return;
    const ExprNode *node = &pool->nodes[expression];
    if (node->kind == EXPR_LITERAL || is_definition(node->kind)) {
        text_append(out, node->text ? node->text : "?");
        return;
    }
    ExprKind kind = node->kind;
    bool bracket =
        syntax[kind].precedence < context || (after_sign && starts_with_sign(pool, expression));
    text_append(out, bracket ? "(" : "");
    text_append(out, syntax[kind].before);
    print_operand(out, pool, node->left, syntax[kind].left, kind == EXPR_NEGATE);
    text_append(out, syntax[kind].between);
    print_operand(out, pool, node->right, syntax[kind].right, syntax[kind].precedence == LEVEL_SUM);
    text_append(out, syntax[kind].after);
    text_append(out, bracket ? ")" : "");
}

void expr_print(Text *out, const ExprPool *pool, Expr expression) {
    print_operand(out, pool, expression, LEVEL_SUM, false);
}

int expr_small_integer(const ExprPool *pool, Expr expression, int most) {
    const ExprNode *node = &pool->nodes[expression];
    while (node->kind == EXPR_LET || node->kind == EXPR_PARAM)
        node = &pool->nodes[node->left];
    bool small = node->kind == EXPR_LITERAL && fmpz_is_one(fmpq_denref(&node->value)) &&
                 fmpz_cmp_si(fmpq_numref(&node->value), most) <= 0;
    return small ? (int)fmpz_get_si(fmpq_numref(&node->value)) : -1;
}

bool expr_is_built_in(const ExprNode *node, const char *name) {
    return name && node->kind == EXPR_LET && !node->at.line && strcmp(node->text, name) == 0;
}
