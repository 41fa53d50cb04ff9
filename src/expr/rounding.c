#include "expr/rounding.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

enum {
    LEAST_DIGITS = 4,   /* a shorter decimal, such as 0.667, does not make a table rounded */
    LONG_DECIMAL = 10,  /* a decimal of this many digits always counts as rounded */
    LONG_FRACTION = 19, /* digits in numerator and denominator together */
    DROPPED_ZEROS = 2,  /* a simple decimal that lacks more final zeros is exact */
    LOST_DIGITS = 6,    /* that the authors may have printed but not computed correctly */

    /* A convergent p/q of a continued fraction has an error below 1/q^2; other approximations have
       a few times that. A wrong last digit in p is an error of 1/q, at least 100 times more. */
    FRACTION_MARGIN = 10,

    STRICT_MARGIN = 10 /* the strict rule multiplies each possible error by this */
};

static bool is_decimal(const ExprNode *node) {
    return node->kind == EXPR_LITERAL && !fmpz_is_one(fmpq_denref(&node->value));
}

/* A decimal such as 0.0625 = 1/16, in which a factor of 100 or more cancels. By chance, that
   happens in about one decimal out of forty. */
static bool is_simple_fraction(const ExprNode *node) {
    return node->places < 18 &&
           fmpz_get_d(fmpq_denref(&node->value)) * 100 <= wide_get_d(wide_pow10(node->places));
}

/* Just under one unit, so that a truncated decimal is accepted, but 0.50001 is not 1/2. */
static WideFloat unit_in_place(int place) {
    return wide_mul_d(wide_pow10(-place), 0.999);
}

/* The possible error if all literals are as accurate as the longest. The table may have a fixed
   number of significant digits or of places, so the less accurate of the two is assumed. */
static WideFloat common_radius(const Rounding *rounding, const ExprPool *pool,
                               const ExprNode *node) {
    if (rounding->fraction_digits &&
        2 * fraction_digit_count(pool, node) > rounding->fraction_digits)
        return wide_pow10(2 - rounding->fraction_digits);
    if (!rounding->digits || !is_decimal(node))
        return wide(0);
    int by_digits = node->places + rounding->digits - node->digits;
    int place = FLINT_MAX(node->places, FLINT_MIN(by_digits, rounding->places));
    bool simple = node->digits < LEAST_DIGITS || is_simple_fraction(node);
    return simple && place - node->places > DROPPED_ZEROS ? wide(0) : unit_in_place(place);
}

/* The error that the node's own digits suggest, or 0 if it exceeds own_limit. In a table without
   rounded literals, every decimal is exact. */
static WideFloat own_radius(const Rounding *rounding, const ExprPool *pool, const ExprNode *node) {
    WideFloat radius = wide(0);
    if (wide_is_zero(rounding->rule.own_limit))
        return radius;
    const fmpz *q = fraction_approximate_denominator(&rounding->approximations, pool, node);
    if (q) {
        double log_q = fmpz_dlog(q) / M_LN2;
        radius = wide_mul_d(wide_pow2(-(long)floor(2 * log_q)), FRACTION_MARGIN);
    } else if ((rounding->digits || rounding->fraction_digits) && is_decimal(node) &&
               node->digits >= LEAST_DIGITS && !is_simple_fraction(node)) {
        bool maybe_double =
            node->digits >= PRINTED_DOUBLE_DIGITS && node->digits + 2 < rounding_digits(rounding);
        radius = unit_in_place(node->places - maybe_double);
    }
    return wide_le(radius, rounding->rule.own_limit) ? radius : wide(0);
}

/* The error that every decimal and fraction x has at least, as a multiple of max(1, |x|). */
static WideFloat least_error(RoundingRule rule, const ExprPool *pool) {
    return wide_max(wide(pool->measured),
                    rule.good_digits ? wide_pow10(-rule.good_digits) : wide(0));
}

static WideFloat least_radius(RoundingRule rule, const ExprPool *pool, const ExprNode *node) {
    WideFloat error = least_error(rule, pool);
    if (wide_is_zero(error))
        return error;
    double modulus = is_decimal(node) ? fmpq_get_d(&node->value) : fraction_modulus(pool, node);
    return wide_mul_d(error, modulus > 0 ? fmax(1, fmin(modulus, DBL_MAX)) : 0);
}

Rounding rounding_survey(const ExprPool *pool, const bool *flagged, RoundingRule rule) {
    bool *used = memory_copy(flagged, (size_t)pool->count * sizeof *used);
    expr_mark_sources(used, pool, false);
    bool *fixed = memory_copy(used, (size_t)pool->count * sizeof *fixed);
    expr_mark_sources(used, pool, true);
    Rounding rounding = {.rule = rule};
    for (Expr k = 0; k < pool->count; k++) {
        int digits = used[k] ? fraction_digit_count(pool, &pool->nodes[k]) : 0;
        rounding.longest_fraction = FLINT_MAX(rounding.longest_fraction, digits);
    }
    if (rounding.longest_fraction >= LONG_FRACTION)
        rounding.fraction_digits = rounding.longest_fraction;
    for (Expr k = 0; k < pool->count; k++) {
        const ExprNode *node = &pool->nodes[k];
        if (!used[k] || !is_decimal(node) || node->digits < LEAST_DIGITS)
            continue;
        /* A short decimal is exact if it is a parameter's value, is a simple fraction, or stands in
           a table with long fractions. */
        if (node->digits < LONG_DECIMAL &&
            (!fixed[k] || rounding.fraction_digits || is_simple_fraction(node)))
            continue;
        rounding.digits = FLINT_MAX(rounding.digits, node->digits);
        rounding.places = FLINT_MAX(rounding.places, node->places);
    }
    int most = pool->measured > 0 ? (int)fmax(1, -log10(pool->measured)) : rule.good_digits;
    if (most && (!rounding.digits || rounding.digits > most))
        rounding.digits = rounding.places = most;
    if (wide_is_positive(rule.own_limit))
        rounding.approximations = fraction_find_approximations(pool, used);
    for (Expr k = 0; wide_is_positive(rule.own_limit) && k < pool->count; k++)
        rounding.own_digits |= used[k] && wide_gt(own_radius(&rounding, pool, &pool->nodes[k]),
                                                  common_radius(&rounding, pool, &pool->nodes[k]));
    free(fixed);
    free(used);
    return rounding;
}

int rounding_digits(const Rounding *rounding) {
    int decimal = rounding->digits, fraction = rounding->fraction_digits;
    if (!decimal && rounding->own_digits)
        return rounding->longest_fraction;
    return decimal && (!fraction || decimal < fraction) ? decimal : fraction;
}

WideFloat rounding_radius(const Rounding *rounding, const ExprPool *pool, Expr expression) {
    const ExprNode *node = &pool->nodes[expression];
    WideFloat radius =
        wide_max(common_radius(rounding, pool, node), own_radius(rounding, pool, node));
    radius = wide_max(radius, least_radius(rounding->rule, pool, node));
    return rounding->rule.strict ? wide_mul_d(radius, STRICT_MARGIN) : radius;
}

/* The allowance is 10^(lost - d), where d digits are given and the last `lost` may be wrong. A
   table of fewer than 9 digits was probably rounded from a longer one, so its allowance is below
   its rounding errors. The same holds if only short fractions are rounded. */
WideFloat rounding_allowance(const Rounding *rounding) {
    int digits = rounding_digits(rounding);
    int lost = digits - (LONG_DECIMAL - 1), most = rounding->rule.strict ? 1 : LOST_DIGITS;
    bool is_short = lost < 0 || !(rounding->digits || rounding->fraction_digits);
    lost = is_short ? -1 : FLINT_MIN(lost, most);
    return digits ? wide_pow10(lost - digits) : wide(0);
}
