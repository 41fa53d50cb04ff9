/* A fragment of plain LaTeX, which needs no package, with the expressions as they were written. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "emit/escape.h"
#include "emit/formats.h"
#include "emit/tableau_file.h"
#include "read/syntax/statement.h"

/* The precedence of an expression. A fraction needs brackets only as the base of a power. */
typedef enum { BINDS_SUM, BINDS_PRODUCT, BINDS_FRACTION, BINDS_ATOM } LatexPrecedence;

static void write_expression(Text *out, const ExprPool *pool, Expr expression,
                             LatexPrecedence least);
static void write_node(Text *out, const ExprPool *pool, const ExprNode *node);

/* The list leaves out alpha, which names a block, and pi, which is the number. */
static bool is_greek(const char *name) {
    static const char *const letters[] = {
        "beta", "gamma", "delta", "epsilon", "zeta",  "eta", "theta", "iota", "kappa", "lambda",
        "mu",   "nu",    "xi",    "rho",     "sigma", "tau", "phi",   "chi",  "psi",   "omega"};
    for (int k = 0; k < COUNT_OF(letters); k++)
        if (strcmp(name, letters[k]) == 0)
            return true;
    return false;
}

/* A constant called c or b2 would be read as a coefficient, so it becomes a subscript of kappa. */
static void write_name(Text *out, const char *name) {
    bool reserved = strchr("ABCabc_", name[0]) || word_in(name, STATEMENT_KEYS);
    if (is_greek(name)) {
        text_printf(out, "\\%s", name);
    } else if (strlen(name) == 1 && !reserved) {
        text_append(out, name);
    } else {
        text_append(out, reserved ? "\\kappa_{\\mathit{" : "\\mathit{");
        quote_latex(out, name);
        text_append(out, reserved ? "}}" : "}");
    }
}

static void write_literal(Text *out, const char *literal) {
    size_t mantissa = strcspn(literal, "eE");
    text_append_bytes(out, literal, mantissa);
    if (literal[mantissa])
        text_printf(out, " \\times 10^{%s}", literal + mantissa + 1);
}

/* The sign of -3/4 belongs to its numerator, but is written before the fraction. */
static bool is_signed(const ExprPool *pool, const ExprNode *node) {
    bool inherits = node->kind == EXPR_DIVIDE || node->kind == EXPR_MULTIPLY;
    return inherits ? is_signed(pool, &pool->nodes[node->left]) : node->kind == EXPR_NEGATE;
}

static LatexPrecedence precedence_of(const ExprPool *pool, const ExprNode *node) {
    if (is_signed(pool, node))
        return BINDS_SUM;
    switch (node->kind) {
    case EXPR_ADD:
    case EXPR_SUBTRACT:
        return BINDS_SUM;
    case EXPR_MULTIPLY:
        return BINDS_PRODUCT;
    case EXPR_DIVIDE:
    case EXPR_POWER:
        return BINDS_FRACTION;
    case EXPR_LITERAL:
        return strpbrk(node->text, "eE") ? BINDS_PRODUCT : BINDS_ATOM;
    default:
        return BINDS_ATOM;
    }
}

/* The left operand of a product or fraction, without its sign, which is already written. */
static void write_leading(Text *out, const ExprPool *pool, Expr expression, LatexPrecedence least) {
    const ExprNode *node = &pool->nodes[expression];
    if (is_signed(pool, node))
        write_node(out, pool, node);
    else
        write_expression(out, pool, expression, least);
}

/* The dot is left out after a digit, unless the right factor starts with a number or fraction. */
static void write_product(Text *out, const ExprPool *pool, const ExprNode *node) {
    Text right = {0};
    write_expression(&right, pool, node->right, BINDS_FRACTION);
    const char *factor = text_string(&right);
    write_leading(out, pool, node->left, BINDS_PRODUCT);
    bool plain = isdigit((unsigned char)out->bytes[out->length - 1]) &&
                 !strchr("0123456789.", factor[0]) && strncmp(factor, "\\frac", 5) != 0;
    text_printf(out, "%s%s", plain ? " " : " \\cdot ", factor);
    text_clear(&right);
}

static void write_enclosed(Text *out, const ExprPool *pool, const char *before, Expr expression,
                           const char *after) {
    text_append(out, before);
    write_expression(out, pool, expression, BINDS_SUM);
    text_append(out, after);
}

/* Writes the node without its sign. */
static void write_node(Text *out, const ExprPool *pool, const ExprNode *node) {
    static const char *const functions[] = {
        [EXPR_SIN] = "\\sin\\left(", [EXPR_COS] = "\\cos\\left(", [EXPR_ATAN] = "\\arctan\\left("};
    switch (node->kind) {
    case EXPR_LITERAL:
        write_literal(out, node->text);
        break;
    case EXPR_PI:
    case EXPR_X:
        text_append(out, node->kind == EXPR_PI ? "\\pi" : "x");
        break;
    case EXPR_LET:
    case EXPR_PARAM:
    case EXPR_FREE:
        write_name(out, node->text ? node->text : "?");
        break;
    case EXPR_NEGATE:
        write_expression(out, pool, node->left, BINDS_PRODUCT);
        break;
    case EXPR_SQRT:
        write_enclosed(out, pool, "\\sqrt{", node->left, "}");
        break;
    case EXPR_SIN:
    case EXPR_COS:
    case EXPR_ATAN:
        write_enclosed(out, pool, functions[node->kind], node->left, "\\right)");
        break;
    case EXPR_ADD:
    case EXPR_SUBTRACT:
        write_enclosed(out, pool, "", node->left, node->kind == EXPR_ADD ? " + " : " - ");
        write_expression(out, pool, node->right, BINDS_PRODUCT);
        break;
    case EXPR_MULTIPLY:
        write_product(out, pool, node);
        break;
    case EXPR_DIVIDE:
        text_append(out, "\\frac{");
        write_leading(out, pool, node->left, BINDS_SUM);
        write_enclosed(out, pool, "}{", node->right, "}");
        break;
    case EXPR_POWER:
        write_expression(out, pool, node->left, BINDS_ATOM);
        write_enclosed(out, pool, "^{", node->right, "}");
        break;
    case EXPR_ROOT:
        write_enclosed(out, pool, "\\mathrm{root}\\left(", node->left, ", ");
        write_enclosed(out, pool, "", node->right, "\\right)");
        break;
    }
}

static void write_expression(Text *out, const ExprPool *pool, Expr expression,
                             LatexPrecedence least) {
    const ExprNode *node = &pool->nodes[expression];
    bool bracketed = precedence_of(pool, node) < least;
    text_append(out, bracketed ? "\\left(" : "");
    text_append(out, is_signed(pool, node) ? "-" : "");
    write_node(out, pool, node);
    text_append(out, bracketed ? "\\right)" : "");
}

/* The paper's notation: AI is A^{I}, and b{1} is b^{\{1\}}. */
static void write_block_name(Text *out, const Tableau *tableau, const Block *block) {
    const BlockSpec *spec = family_spec(tableau->family, block->name);
    for (const char *c = !spec ? "" : spec->latex ? spec->latex : spec->name; *c; c++)
        text_append_bytes(out, *c == '#' ? block->name + 1 : c, 1);
    if (spec)
        return;
    static const char *const symbols[] = {[ROLE_MATRIX] = "A",
                                          [ROLE_WEIGHTS] = "b",
                                          [ROLE_EMBEDDED] = "\\hat{b}",
                                          [ROLE_NODES] = "c",
                                          [ROLE_DENSE] = "b_{\\mathrm{dense}}",
                                          [ROLE_FRACTIONS] = "\\alpha"};
    text_append(out, symbols[block->role]);
    const char *subscript = strchr(block->name, '{');
    if (subscript)
        text_printf(out, "^{\\{%.*s\\}}", (int)strlen(subscript) - 2, subscript + 1);
    else if (block->role == ROLE_MATRIX && block->name[1])
        text_printf(out, "^{%s}", block->name + 1);
}

static void write_row(Text *out, const Tableau *tableau, const char *before, const Block *block,
                      int row) {
    const Entry *entries = &tableau->entries[block->first + row * block->columns];
    for (int j = 0; j < block->columns; j++)
        write_enclosed(out, &tableau->expressions, j ? " & " : before, entries[j].expression, "");
}

static void begin_array(Text *out, const char *first_columns, int columns) {
    text_printf(out, "\\begin{array}{%s", first_columns);
    for (int j = 0; j < columns; j++)
        text_append(out, "c");
    text_append(out, "}\n");
}

static void write_block(Text *out, const Tableau *tableau, const Block *block) {
    text_append(out, "\\[\n");
    write_block_name(out, tableau, block);
    text_append(out, " = \\left[");
    begin_array(out, "", block->columns);
    for (int i = 0; i < block->rows; i++)
        write_row(out, tableau, i ? " \\\\\n  " : "  ", block, i);
    text_append(out, "\n\\end{array}\\right]\n\\]\n");
}

static void write_butcher_array(Text *out, const Tableau *tableau) {
    const Block *matrix = tableau_block(tableau, "A");
    const Block *nodes = tableau_block(tableau, "c");
    const Block *embedded = tableau_block(tableau, "bhat");
    text_append(out, "\\[\n");
    begin_array(out, "c|", matrix->columns);
    for (int i = 0; i < matrix->rows; i++) {
        write_enclosed(out, &tableau->expressions, "  ",
                       tableau->entries[nodes->first + i].expression, "");
        write_row(out, tableau, " & ", matrix, i);
        text_append(out, " \\\\\n");
    }
    write_row(out, tableau, "  \\hline\n  & ", tableau_block(tableau, "b"), 0);
    if (embedded)
        write_row(out, tableau, " \\\\\n  & ", embedded, 0);
    text_append(out, "\n\\end{array}\n\\]\n");
}

static void write_blocks(Text *out, const Tableau *tableau) {
    bool butcher =
        tableau->family->plain && tableau_block(tableau, "A") && tableau_block(tableau, "c");
    if (butcher)
        write_butcher_array(out, tableau);
    for (int k = 0; k < tableau->block_count; k++)
        if (!butcher || tableau->blocks[k].role == ROLE_DENSE)
            write_block(out, tableau, &tableau->blocks[k]);
}

static void write_definitions(Text *out, const Tableau *tableau) {
    int count = 0;
    Expr *definitions = tableau_definitions(tableau, &count);
    for (int k = 0; k < count; k++) {
        const ExprNode *node = &tableau->expressions.nodes[definitions[k]];
        text_append(out, "\\[\n");
        write_name(out, node->text);
        write_enclosed(out, &tableau->expressions, " = ", node->left, "\n\\]\n");
    }
    free(definitions);
}

bool emit_latex(Text *out, const Listing *listing, Error *error) {
    Tableau *tableau = listing_tableau(listing, error);
    if (!tableau)
        return false;
    comment_verdict(out, "%", listing);
    text_append(out, "%\n");
    write_tableau_keys(out, "% gark: ", tableau);
    text_append(out, "\\noindent\\textbf{");
    quote_latex(out, listing->name);
    text_append(out, "}\n\\begingroup\n\\renewcommand{\\arraystretch}{1.4}\n");
    write_definitions(out, tableau);
    write_blocks(out, tableau);
    text_append(out, "\\endgroup\n");
    tableau_free(tableau);
    return true;
}
