/* Tells unused coefficients from a program's other numbers, by shape, values, digits and name. */
#include <math.h>
#include <stdlib.h>

#include "read/audit/audit.h"
#include "read/syntax/vocabulary.h"

/* A heuristic: a solver's settings have fewer significant digits than this. */
enum { MANY_DIGITS = 6 };

typedef struct {
    bool nonzero;
    bool fractional; /* a number that is neither whole nor like a tolerance, such as 1e-6 */
    bool precise;    /* a ratio, a root or many digits, unlike a solver's settings */
    int length, rows;
    int nodes; /* how many are the row sums of their stages */
    double sum, least, most;
} Contents;

static void add_entry(Contents *contents, const MethodShape *method, Expr expression) {
    const ExprPool *pool = reader_pool(method->reader);
    double value = constants_estimate(method->reader->constants, expression);
    bool fractional =
        fmod(value, 1) != 0 && fabs(value) > 1e-3 * (expression == EXPR_NONE ||
                                                     pool->nodes[expression].digits < MANY_DIGITS);
    while (fractional && (pool->nodes[expression].kind == EXPR_LET ||
                          pool->nodes[expression].kind == EXPR_NEGATE))
        expression = pool->nodes[expression].left;
    contents->nonzero |= value != 0;
    contents->fractional |= fractional;
    contents->precise |= fractional && (pool->nodes[expression].kind != EXPR_LITERAL ||
                                        pool->nodes[expression].digits >= MANY_DIGITS);
    contents->nodes += method->A && contents->length < method->A->count &&
                       fabs(value - row_total(method->reader->constants,
                                              &method->A->rows[contents->length])) < NODE_TOLERANCE;
    contents->least = contents->length ? fmin(contents->least, value) : value;
    contents->most = contents->length ? fmax(contents->most, value) : value;
    contents->sum += value;
    contents->length++;
}

static Contents contents_of(const MethodShape *method, const NamedArray *array) {
    const CellGrid *grid = array->value.grid;
    int first = array->value.raw && !grid_uses_index_zero(grid, array->value.nested);
    Contents contents = {.rows = array_is_matrix(array) ? grid->count - first : 1};
    for (int i = 0; i < grid->count; i++)
        for (int j = first; j < grid->rows[i].count; j++)
            add_entry(&contents, method, grid->rows[i].cells[j].expression);
    return contents;
}

/* Adding g to the diagonal adds g to b.c, or g (1 - b1) if the first stage is explicit. */
void method_shape(MethodShape *out, Reader *reader) {
    Draft *draft = &reader->draft;
    *out = (MethodShape){reader, .stages = 0};
    for (const DraftBlock *block = draft->blocks; block != draft_end(draft); block++) {
        out->has_embedded |= block->key.stem == STEM_BHAT;
        if (block->key.stem == STEM_A) {
            out->A = out->A ? out->A : &block->grid;
            out->stages = FLINT_MAX(out->stages, block->grid.count);
            out->has_diagonal |= grid_reaches(&block->grid, 0);
        }
    }
    const DraftBlock *b = draft_plain(draft, STEM_B);
    if (!b || !draft_plain(draft, STEM_A) || out->has_diagonal || out->stages < 2 ||
        draft->structure_at.line)
        return;
    double defect = 0.5;
    for (int i = 0; i < out->stages; i++)
        defect -= draft_row_sum(draft, out->A, i) * draft_cell(draft, &b->grid, 0, i);
    out->lacking[0] = defect > NODE_TOLERANCE ? defect : 0;
    out->lacking[1] = out->lacking[0] / (1 - draft_cell(draft, &b->grid, 0, 0));
}

/* A list may omit the first stage, or add one for first-same-as-last. */
static bool is_near(int count, int stages) {
    return count > 1 && abs(count - stages) <= 1;
}

/* Whether there is one entry or row for each stage, or a full or triangular matrix in one list. */
static bool fits_stages(int s, int length, int rows) {
    return rows > 1 ? is_near(rows, s)
                    : is_near(length, s) || length == s * s || length == s * (s - 1) / 2 ||
                          length == s * (s + 1) / 2;
}

/* Whether the name suggests dense output or a predictor. Hairer's codes keep dense output in d. */
static bool is_extra(const MethodShape *method, const char *name) {
    return name_suggests_extra(name) || name_has_word(name, "bi bm") ||
           (method->has_embedded && name_has_word(name, "d"));
}

static bool is_initial_value(const char *name) {
    return *name &&
           (name[strlen(name) - 1] == '0' || name_has_word(name, "init initial span tspan"));
}

/* Whether the sum is 1 (weights), 0 (their differences) or 1/2 (the weights of a Nyström
   method). */
static bool sums_like_weights(double sum) {
    return fabs(sum - 0.5) < 0.75 && fabs(remainder(sum, 0.5)) < NODE_TOLERANCE;
}

/* Numbered constants for at least half of the stages are part of the method. So is one with the
   indices of an entry, beside an implicit matrix. The gains beta1 and beta2 of a step size
   controller are short or small. */
static Evidence weigh_family(const MethodShape *method, const NamedArray *array, Contents list) {
    const char *name = array->name;
    bool block = name_suggests_block(name),
         entry = array->value.nested && array->value.grid->count <= method->stages + 1 &&
                 !grid_reaches(array->value.grid, 0);
    int count = array->member_count;
    if (name_suggests_solver(name) && !(block && list.fractional))
        return list.precise && count > 1 && !name_is_solver_variable(name) ? EVIDENCE_ENOUGH
                                                                           : EVIDENCE_NONE;
    if ((word_in(name, "beta") && list.length <= 2 && (!list.precise || list.most < 0.4)) ||
        (count == 1 && name_suggests_diagonal(name) && method->has_diagonal))
        return EVIDENCE_NONE;
    bool part = (block && (list.fractional || !name_has_word(name, "err error d e"))) ||
                (entry && method->has_diagonal) ||
                (list.fractional && count > 1 && 2 * count >= method->stages);
    if (part)
        return is_extra(method, name) ? EVIDENCE_ENOUGH : EVIDENCE_METHOD;
    return list.precise || entry || (list.fractional && count > 1) ? EVIDENCE_ENOUGH
                                                                   : EVIDENCE_NONE;
}

static Evidence weigh_shape(const MethodShape *method, const char *name, Contents list) {
    bool block = name_suggests_block(name),
         fits = fits_stages(method->stages, list.length, list.rows);
    if (name_suggests_solver(name)) {
        bool letter_of_matrix = strlen(name) == 1 && list.rows > 1 && !word_in(name, "J");
        if (is_initial_value(name) ||
            !(fits ? block || list.precise || (letter_of_matrix && list.fractional)
                   : block && list.precise))
            return EVIDENCE_NONE;
    }
    if (!list.fractional && !(fits && (block || list.rows > 1)))
        return EVIDENCE_NONE;
    return (block || fits) && !is_extra(method, name) ? EVIDENCE_METHOD : EVIDENCE_ENOUGH;
}

/* Short numbers are judged by their values. A list with one entry for each stage is reported,
   unless its values are unlike weights and nodes. An array with no name is judged by that of its
   call. */
Evidence evidence_of_array(const MethodShape *method, const NamedArray *array) {
    const Scope *scope = &method->reader->variables.scopes[array->scope];
    const char *name = *array->name || !scope->start || scope->start->kind != TOKEN_NAME
                           ? array->name
                           : scope->start->text;
    if (array->value.kind != VALUE_ARRAY ||
        (!*array->name && scope->label && name_suggests_solver(scope->label->text)))
        return EVIDENCE_NONE;
    Contents list = contents_of(method, array);
    /* Code from `garkcheck --emit` has arrays that are derived from the blocks. */
    if (!list.nonzero || (!list.fractional && name_has_word(name, "solve partition stages")) ||
        (method->reader->draft.structure_at.line && key_is_derived(name)))
        return EVIDENCE_NONE;
    if (!*array->name && !list.fractional && list.least >= 1) /* sizes or orders */
        return EVIDENCE_NONE;
    if (list.rows == 1 && list.length > 1 && list.nodes == list.length && !array->value.cause &&
        !array_has_stem(array, STEM_B) &&
        !array_has_stem(array, STEM_BHAT)) /* it repeats the row sums */
        return EVIDENCE_NONE;
    if (array_has_stem(array, STEM_A) && array->meaning.half && !array->meaning.foreign)
        return EVIDENCE_METHOD;
    if (array->source == SOURCE_NUMBERED)
        return weigh_family(method, array, list);
    if (array->value.raw && !name_suggests_solver(name) &&
        (name_suggests_block(name) || array->meaning.has_stem))
        return is_extra(method, name) ? EVIDENCE_ENOUGH : EVIDENCE_METHOD;
    Evidence shape =
        array->value.cause && !array->value.raw && !name_suggests_block(name) && !list.precise
            ? EVIDENCE_NONE
            : weigh_shape(method, name, list);
    bool solver = name_suggests_solver(name), same = list.least == list.most,
         nodes = 2 * list.nodes > list.length;
    if (list.rows > 1 || array->value.cause)
        return shape;
    if (shape == EVIDENCE_METHOD) {
        bool unlike = name_suggests_block(name) ? same && !list.fractional
                                                : !same && !nodes && !sums_like_weights(list.sum);
        return unlike && !list.precise ? EVIDENCE_ENOUGH : shape;
    }
    if (shape != EVIDENCE_NONE || list.length != method->stages || list.length < 2 ||
        list.nodes == list.length || (solver && is_initial_value(name)))
        return shape;
    if (nodes)
        return EVIDENCE_METHOD;
    /* Heuristics: a list of small positive numbers, with a sum well below 1, is tolerances or
       steps. One with no entry below 10 is sizes or counts. */
    bool small = list.least >= -1 && list.most <= 1 && (list.least <= 0 || list.sum > 0.75);
    return (solver ? small && name[1] && *array->name : list.least < 10) ? EVIDENCE_ENOUGH
                                                                         : EVIDENCE_NONE;
}

Evidence evidence_of_constant(const MethodShape *method, const Variable *constant) {
    const char *name = constant->name->text;
    bool strict = method->reader->dialect == DIALECT_PLAIN;
    Contents value = {0};
    add_entry(&value, method, constant->value.number.expression);
    /* A step size controller may call its safety factor gamma: 0.8, 0.85, 0.9 or 0.95. */
    bool safety = value.sum > 0.79 && value.sum < 0.96 && fabs(remainder(value.sum, 0.05)) < 1e-9;
    if (!value.nonzero || name_suggests_solver(name) || (safety && !strict))
        return EVIDENCE_NONE;
    if (name_suggests_diagonal(name) && (value.fractional || name[1]) &&
        (name[1] || value.precise || value.sum < 1))
        return method->has_diagonal && method->stages > 1 ? EVIDENCE_ENOUGH : EVIDENCE_METHOD;
    /* A constant that the program uses may be an exponent. A heuristic takes a ratio above 2, such
       as the 8/3 of the Lorenz system, for a problem's parameter. */
    return (value.precise && !constant->mentioned && value.sum <= 2) || (strict && value.fractional)
               ? EVIDENCE_ENOUGH
               : EVIDENCE_NONE;
}

/* Whether the name is the g of I - h*g*J, which only an implicit stage needs. */
static bool multiplies_jacobian(const Token *name) {
    enum { REACH = 6 }; /* tokens on each side: about three factors */
    bool step = false, matrix = false, minus = false;
    for (int side = -1; side <= 1; side += 2)
        for (const Token *token = name + side; labs(token - name) <= REACH && token->offset > 0 &&
                                               !token_ends_line(token) && !token_in(token, "+,;[=");
             token += side) {
            step |= token->kind == TOKEN_NAME && name_is_step(token->text);
            matrix |= token->kind == TOKEN_NAME &&
                      name_has_word(token->text, "J jac fjac jacobian dfdy") &&
                      strcmp(token->text, "j") != 0;
            if (token_is(token, "-")) {
                minus |= side < 0;
                matrix |= side < 0 && token_equals(token - 1, TOKEN_NAME, "I");
                break;
            }
        }
    return step && matrix && minus;
}

/* The constant must remove at least 90% of the smallest defect that rounding cannot explain. */
bool evidence_of_diagonal(const MethodShape *method, const Variable *constant) {
    double value = constants_estimate(method->reader->constants, constant->value.number.expression);
    if (method->has_diagonal || !method->A || name_suggests_solver(constant->name->text) ||
        fmod(value, 1) == 0 || method->reader->draft.structure_at.line)
        return false;
    bool fits = fmin(fabs(value - method->lacking[0]), fabs(value - method->lacking[1])) <
                NODE_TOLERANCE / 10;
    return (method->lacking[0] && (fits || (constant->mentioned && constant->name->text[1] &&
                                            name_suggests_diagonal(constant->name->text)))) ||
           (constant->last_use && constant->last_use->offset > 0 &&
            multiplies_jacobian(constant->last_use));
}

/* A line of words may hold a row of numbers, or belong to another Butcher array. */
Evidence evidence_of_line(const MethodShape *method, Span line) {
    bool barred = span_has(line, "|");
    bool named = line.first->kind == TOKEN_NAME && name_suggests_block(line.first->text) &&
                 (token_is(line.first + 1, ",") || line.first[1].kind == TOKEN_NUMBER) &&
                 !(method->reader->dialect & ANY_DOCUMENT);
    Evidence evidence = EVIDENCE_NONE;
    for (const Token *token = line.first; token < line.end; token++) {
        int length = 0, rows = 0;
        bool fractional = false, nonzero = false;
        for (; token < line.end && (token->kind == TOKEN_NUMBER || token_in(token, "/-,|()[]"));
             token++) {
            length +=
                token->kind == TOKEN_NUMBER && !(token > line.first && token_is(token - 1, "/")) &&
                !(token > line.first + 1 && token_is(token - 2, "/") && token_is(token - 1, "("));
            rows += token_is(token, "[");
            fractional |= (token_is(token, "/") && length) ||
                          (token->kind == TOKEN_NUMBER && strchr(token->text, '.'));
            nonzero |= token->kind == TOKEN_NUMBER && token_integer(token) != 0;
        }
        if ((barred && nonzero) || (named && fractional) ||
            ((fractional || rows > 2) && length > 1 &&
             fits_stages(method->stages, length, rows - 1)))
            return EVIDENCE_METHOD;
        evidence = fractional && length > 1 ? EVIDENCE_ENOUGH : evidence;
    }
    return evidence;
}
