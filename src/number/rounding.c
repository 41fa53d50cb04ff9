#include "number/rounding.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

enum {
    LEAST_DIGITS = 4,   /* 0.125 and 0.667 are taken at their word */
    LONG_DECIMAL = 10,  /* from here on a decimal counts as rounded whatever else the table holds */
    LONG_FRACTION = 19, /* digits of both parts; shorter fractions are exact */
    DROPPED_ZEROS = 2,  /* that even a plain decimal may have lost at its end */
    SOLVER_DIGITS = 6   /* that the computation behind a table may have lost */
};

static WideFloat power_of_ten(int exponent) {
    return wide_pow10(exponent);
}

static bool is_decimal(const ExprNode *node) {
    return node->kind == EXPR_LITERAL && !fmpz_is_one(fmpq_denref(&node->value));
}

/* 0.0625 is 1/16: by chance, a factor of 100 or more cancels in one decimal out of forty. */
static bool is_short_fraction(const ExprNode *node) {
    return node->places < 18 &&
           fmpz_get_d(fmpq_denref(&node->value)) * 100 <= wide_get_d(power_of_ten(node->places));
}

static int integer_digits(const ExprPool *pool, Expr expression) {
    const ExprNode *node = &pool->nodes[expression];
    if (node->kind == EXPR_NEGATE)
        node = &pool->nodes[node->left];
    bool integer = node->kind == EXPR_LITERAL && !is_decimal(node) && node->digits > 0;
    return integer ? node->digits - node->places : 0;
}

/* Of both parts of integer/integer; 0 for anything else. */
static int fraction_digits(const ExprPool *pool, const ExprNode *node) {
    if (node->kind != EXPR_DIVIDE)
        return 0;
    int above = integer_digits(pool, node->left), below = integer_digits(pool, node->right);
    return above && below ? above + below : 0;
}

static int larger(int a, int b) {
    return a > b ? a : b;
}

Rounding rounding_survey(const ExprPool *pool, const bool *flagged) {
    bool *used = memory_copy(flagged, (size_t)pool->count * sizeof *used);
    expr_mark_sources(used, pool, false);
    bool *fixed = memory_copy(used, (size_t)pool->count * sizeof *fixed);
    expr_mark_sources(used, pool, true);
    Rounding rounding = {0};
    for (Expr k = 0; k < pool->count; k++)
        if (used[k])
            rounding.longest_fraction =
                larger(rounding.longest_fraction, fraction_digits(pool, &pool->nodes[k]));
    if (rounding.longest_fraction >= LONG_FRACTION)
        rounding.fraction_digits = rounding.longest_fraction;
    for (Expr k = 0; k < pool->count; k++) {
        const ExprNode *node = &pool->nodes[k];
        if (!used[k] || !is_decimal(node) || node->digits < LEAST_DIGITS)
            continue;
        /* A short decimal is a choice, not a rounding, if it is a parameter's value or stands among
           long fractions. */
        if (node->digits < LONG_DECIMAL &&
            (!fixed[k] || rounding.fraction_digits || is_short_fraction(node)))
            continue;
        rounding.digits = larger(rounding.digits, node->digits);
        rounding.places = larger(rounding.places, node->places);
    }
    free(fixed);
    free(used);
    return rounding;
}

int rounding_digits(const Rounding *rounding) {
    int decimal = rounding->digits, fraction = rounding->fraction_digits;
    return decimal && (!fraction || decimal < fraction) ? decimal : fraction;
}

/* Just under one unit of the last place, so that truncation passes as well as rounding, but 0.50001
   is not 1/2. A table is printed to so many digits or to so many places; a shorter literal in it
   has only dropped its zeros. */
WideFloat rounding_radius(const Rounding *rounding, const ExprPool *pool, Expr expression) {
    const ExprNode *node = &pool->nodes[expression];
    if (rounding->fraction_digits && 2 * fraction_digits(pool, node) > rounding->fraction_digits)
        return power_of_ten(2 - rounding->fraction_digits);
    if (!rounding->digits || !is_decimal(node))
        return wide(0);
    int by_digits = node->places + rounding->digits - node->digits;
    int place = larger(node->places, by_digits < rounding->places ? by_digits : rounding->places);
    bool plain = node->digits < LEAST_DIGITS || is_short_fraction(node);
    return plain && place - node->places > DROPPED_ZEROS ? wide(0)
                                                         : wide_mul_d(power_of_ten(-place), 0.999);
}

/* Long tables are often solved to fewer digits than they print. A short one was cut from a longer
   one, so it gets no allowance beyond its rounding. */
WideFloat rounding_allowance(const Rounding *rounding) {
    int digits = rounding_digits(rounding);
    int lost = digits - (LONG_DECIMAL - 1);
    lost = lost < 0 ? -1 : lost > SOLVER_DIGITS ? SOLVER_DIGITS : lost;
    return digits ? power_of_ten(lost - digits) : wide(0);
}
