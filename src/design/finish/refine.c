#include "design/finish/refine.h"

#include <math.h>
#include <stdlib.h>

#include "base/limits.h"
#include "base/memory.h"
#include "design/design.h"
#include "design/finish/polish.h"
#include "design/optimise/dense.h"
#include "order/special.h"
#include "property/requirements.h"
#include "read/read.h"

/* How much of the table's structure is kept. Each level also keeps what the later levels keep. If
   one fails, the next is tried. */
typedef enum {
    KEEP_FRACTIONS,   /* exact entries and simple fractions */
    KEEP_ASSUMPTIONS, /* the simplifying assumptions that nearly hold, and the special orders */
    KEEP_PATTERN,     /* zeros, ones and equal entries */
    KEEP_COUNT
} KeptStructure;

typedef struct {
    const Tableau *table;
    Tableau *real; /* the same, in the ring of the work */
    int digits, jobs;
    WideFloat error; /* the estimated error of an entry of size 1 */
    bool *rounded;   /* for each expression */
    bool all_fractions;
    int *sources, unknown_count; /* of the latest attempt: the first entry of each unknown */
    Refinement *result;
    Text *why;
} Refiner;

static bool *find_rounded(const Tableau *table) {
    const ExprPool *pool = &table->expressions;
    bool *rounded = NEW(bool, pool->count);
    for (Expr k = 0; k < pool->count; k++) {
        const ExprNode *node = &pool->nodes[k];
        rounded[k] = wide_is_positive(rounding_radius(&table->rounding, pool, k)) ||
                     (node->kind == EXPR_LITERAL && node->places > 0 && node->digits >= 10) ||
                     (node->left != EXPR_NONE && rounded[node->left]) ||
                     (node->right != EXPR_NONE && node->kind != EXPR_ROOT && rounded[node->right]);
    }
    return rounded;
}

static WideFloat entry_error(const Refiner *refiner, int entry) {
    WideFloat size = number_abs_wide(&refiner->real->values[entry], refiner->real->ring);
    return wide_mul(refiner->error, wide_max(wide(1), size));
}

/* The simple fraction that a rounded entry stands for, as a new string, or NULL. */
static char *fraction_of(const Refiner *refiner, int entry, bool may_be_long) {
    return recognise_fraction(&refiner->real->values[entry], entry_error(refiner, entry),
                              wide_min(wide(1e4), wide_div(wide(1), wide_sqrt(refiner->error))),
                              may_be_long, refiner->real->ring);
}

static bool is_all_fractions(const Refiner *refiner) {
    bool all = true;
    for (int entry = 0; all && entry < refiner->table->entry_count; entry++)
        if (refiner->rounded[refiner->table->entries[entry].expression]) {
            char *fraction = fraction_of(refiner, entry, true);
            all = fraction;
            free(fraction);
        }
    return all;
}

/* The entry as a constant of the problem, or EXPR_NONE if it may change. */
static Expr fixed_expression(Refiner *refiner, Tableau *problem, int entry, KeptStructure keep) {
    Expr given = refiner->table->entries[entry].expression;
    if (keep != KEEP_FRACTIONS) {
        WideFloat value = number_get_wide(&refiner->real->values[entry], refiner->real->ring);
        return wide_is_zero(value)                                  ? EXPR_ZERO
               : wide_get_d(value) == 1 && !refiner->rounded[given] ? given
                                                                    : EXPR_NONE;
    }
    if (!refiner->rounded[given])
        return given;
    char *fraction = fraction_of(refiner, entry, refiner->all_fractions);
    Error ignored;
    Expr fixed = fraction ? read_expression(problem, fraction, &ignored) : EXPR_NONE;
    refiner->result->fractions += fixed != EXPR_NONE;
    free(fraction);
    return fixed;
}

/* Equal entries share one unknown: that keeps an equal diagonal, and stiff accuracy. */
static Expr unknown_for(Refiner *refiner, Tableau *problem, int entry, KeptStructure keep,
                        Error *error) {
    const Tableau *real = refiner->real;
    WideFloat tolerance = keep == KEEP_FRACTIONS && wide_get_d(refiner->error) < 1e-7
                              ? entry_error(refiner, entry)
                              : wide(0);
    for (int k = 0; k < refiner->unknown_count; k++)
        if (number_close(&real->values[refiner->sources[k]], &real->values[entry], tolerance,
                         real->ring))
            return problem->entries[refiner->sources[k]].expression;
    refiner->sources[refiner->unknown_count++] = entry;
    return expr_define(&problem->expressions, EXPR_FREE, NULL, EXPR_ZERO, (Position){0, 0}, error);
}

static bool is_required(const Tableau *problem, const Property *property) {
    for (int k = 0; k < problem->requirement_count; k++)
        if (problem->requirements[k].property == property && !problem->requirements[k].block[0])
            return true;
    return false;
}

/* Requires a property whose equations hold but for rounding, unless the table already does. */
static void keep_property(const Refiner *refiner, Tableau *problem, const Property *property) {
    Requirement kept = {.property = property, .lower = -1, .upper = -1};
    NumberList defects = {0};
    bool holds = requirement_equations(&defects, refiner->real, &kept);
    for (int i = 0; i < defects.count; i++)
        holds &= number_vanishes(&defects.items[i],
                                 wide_min(wide(1e-3), wide_mul_d(refiner->error, 1000)),
                                 refiner->real->ring);
    if (holds && defects.count > 0 && !is_required(problem, property)) {
        kept.text = memory_string(property->keyword);
        *tableau_add_requirement(problem) = kept;
    }
    list_clear(&defects, refiner->real->ring);
}

/* The W, separable and DAE orders, where they say more than the order does. */
static bool keep_special_orders(const Refiner *refiner, Tableau *problem, Error *error) {
    static const Property *const CLAIMS[] = {[SPECIAL_W] = &PROPERTY_W_ORDER,
                                             [SPECIAL_SEPARABLE] = &PROPERTY_SEPARABLE_ORDER,
                                             [SPECIAL_DAE] = &PROPERTY_DAE_ORDER};
    for (SpecialKind kind = 0; kind < SPECIAL_COUNT; kind++) {
        SpecialResult found;
        special_analyse(&found, refiner->table, kind, refiner->jobs);
        int order = found.applies ? found.order.main.order : 0;
        order_result_clear(&found.order);
        if (order <= (kind == SPECIAL_SEPARABLE ? refiner->result->order : 1) ||
            is_required(problem, CLAIMS[kind]))
            continue;
        char digits[16];
        snprintf(digits, sizeof digits, "%d", order);
        Expr bound = expr_literal(&problem->expressions, digits, (Position){0, 0}, error);
        if (bound == EXPR_NONE)
            return false;
        int lower = tableau_add_constant(problem, bound, (Position){0, 0});
        *tableau_add_requirement(problem) =
            (Requirement){.property = CLAIMS[kind],
                          .lower = lower,
                          .upper = -1,
                          .text = string_printf("%s >= %d", CLAIMS[kind]->keyword, order)};
    }
    return true;
}

static bool state_problem(Refiner *refiner, Tableau *problem, KeptStructure keep, Error *error) {
    refiner->result->fractions = refiner->unknown_count = 0;
    for (int entry = 0; entry < problem->entry_count; entry++) {
        const Block *block = tableau_block_of(problem, entry);
        if (!block || block->role == ROLE_DENSE)
            continue;
        Expr expression = fixed_expression(refiner, problem, entry, keep);
        if (expression == EXPR_NONE)
            expression = unknown_for(refiner, problem, entry, keep, error);
        if (expression == EXPR_NONE)
            return false;
        problem->entries[entry].expression = expression;
    }
    problem->claimed_order = refiner->result->order;
    problem->claimed_embedded_order = refiner->result->embedded_order;
    problem->stated_tolerance = wide(-1);
    problem->stated_bits = ring_bits(refiner->real->ring);
    keep_property(refiner, problem, &PROPERTY_INTERNALLY_CONSISTENT);
    if (keep != KEEP_PATTERN && problem->family->stiff_accuracy)
        keep_property(refiner, problem, &PROPERTY_STIFFLY_ACCURATE);
    return (keep == KEEP_PATTERN || keep_special_orders(refiner, problem, error)) &&
           tableau_evaluate(problem, error);
}

/* Records the largest change, and returns whether rounding can explain every change. */
static bool change_is_small(Refiner *refiner, const Number *entries, KeptStructure keep) {
    const Tableau *real = refiner->real;
    Refinement *result = refiner->result;
    WideFloat most = keep == KEEP_PATTERN
                         ? wide(LIMIT_REFINEMENT_CHANGE)
                         : wide_min(wide(LIMIT_REFINEMENT_CHANGE), wide_mul_d(refiner->error, 1e5));
    Number difference;
    number_init(&difference, real->ring);
    bool small = true;
    result->change = wide(0);
    for (int entry = 0; entry < real->entry_count; entry++) {
        number_sub(&difference, &entries[entry], &real->values[entry], real->ring);
        WideFloat change = number_abs_wide(&difference, real->ring);
        small &=
            wide_le(change, wide_div(wide_mul(most, entry_error(refiner, entry)), refiner->error));
        result->changed_entry = wide_gt(change, result->change) ? entry : result->changed_entry;
        result->change = wide_max(result->change, change);
    }
    if (wide_lt(result->change, wide_pow10(-refiner->digits - 10))) /* rounding errors only */
        result->change = wide(0);
    number_clear(&difference, real->ring);
    return small;
}

static void solve(Refiner *refiner, const Tableau *problem, const Model *model,
                  KeptStructure keep) {
    const Ring *ring = refiner->real->ring;
    int n = model_variables(model);
    Number *x = vector_new(n, ring), *entries = vector_new(problem->entry_count, ring);
    double *point = NEW(double, n);
    for (int v = 0; v < n; v++) {
        number_set(&x[v], &refiner->real->values[refiner->sources[model->slp.variables[v]]], ring);
        point[v] = number_get_double(&x[v], ring);
    }
    Manifold manifold;
    manifold_init(&manifold, model, true);
    if (keep != KEEP_PATTERN)
        manifold_pin_zeros(&manifold, point, KIND_DEFECT,
                           fmin(1e-3, 100 * fmax(wide_get_d(refiner->error), 1e-14)));
    WideFloat residual = wide(0);
    text_clear(refiner->why);
    if (!polish(entries, &residual, x, &manifold, (Precision){refiner->digits, wide(0)}, ring))
        text_printf(refiner->why, "near the table the conditions are still missed by %s",
                    wide_format(residual, 'g', 3).text);
    else if (!change_is_small(refiner, entries, keep))
        text_printf(refiner->why, "the conditions need a change of %s, which is more than rounding",
                    wide_format(refiner->result->change, 'g', 3).text);
    else
        solution_from_values(&refiner->result->solution, refiner->why, problem, entries, ring,
                             refiner->digits, refiner->jobs);
    manifold_clear(&manifold);
    free(point);
    vector_free(x, n, ring);
    vector_free(entries, problem->entry_count, ring);
}

static bool attempt(Refiner *refiner, KeptStructure keep, Error *error) {
    Tableau *problem = tableau_copy(refiner->table);
    Design design = {.problem = problem};
    if (state_problem(refiner, problem, keep, error))
        design.unknowns = unknowns_list(&design.unknown_count, problem, error);
    bool built = design.unknowns && design_eliminate(&design, SCOPE_REQUIREMENTS, error);
    if (built && design.contradiction) {
        design_explain_conflict(&design);
        text_clear(refiner->why);
        text_append(refiner->why, design.contradiction);
    } else if (built) {
        built = model_init(&design.model, design.open, design.unknowns, 0, SCOPE_POLISH, error);
        if (built)
            solve(refiner, problem, &design.model, keep);
    }
    design_clear(&design);
    tableau_free(problem);
    return built;
}

/* Returns the order to restore, and raises `residual` to the largest of its conditions. */
static int target_order(WideFloat *residual, const Order *found, int claimed) {
    *residual = wide_max(*residual, found->max_residual);
    if (found->near_order && (!claimed || claimed > found->order))
        *residual = wide_max(*residual, found->near_residual);
    else if (claimed > found->order && found->worst_count > 0)
        *residual = wide_max(*residual, wide_abs(found->worst[0].residual));
    return claimed ? claimed : found->near_order ? found->near_order : found->order;
}

static bool choose_orders(Refinement *out, const Tableau *table, int jobs, Error *error) {
    OrderResult found;
    bool known = order_analyse(&found, table, jobs, error);
    if (known)
        out->order = target_order(&out->residual, &found.main, table->claimed_order);
    if (known && found.has_embedded)
        out->embedded_order =
            target_order(&out->residual, &found.embedded, table->claimed_embedded_order);
    order_result_clear(&found);
    return known && (out->order > 0 ||
                     FAIL(error, "the table has order 0: name the order to restore with --order"));
}

bool refine(Refinement *out, Text *why, const Tableau *table, int digits, int jobs, Error *error) {
    *out = (Refinement){0};
    if (!choose_orders(out, table, jobs, error))
        return false;
    int given = rounding_digits(&table->rounding);
    Ring *ring = polish_ring(digits > given ? digits : given);
    Refiner refiner = {table,
                       tableau_convert(table, ring),
                       digits,
                       jobs,
                       .rounded = find_rounded(table),
                       .sources = NEW(int, table->entry_count),
                       .result = out,
                       .why = why};
    refiner.error = wide_max(out->residual, wide_pow10(-(given ? given : digits)));
    refiner.all_fractions = is_all_fractions(&refiner);
    dense_use_one_thread();
    bool sound = true;
    for (KeptStructure keep = 0; sound && keep < KEEP_COUNT && !out->solution.check; keep++)
        sound = attempt(&refiner, keep, error);
    free(refiner.rounded);
    free(refiner.sources);
    tableau_free(refiner.real);
    ring_release(ring);
    return sound;
}
