/* The effective order: the order of the method after a change of variables at the start and at the
   end (Butcher, 2016, section 389). Its conditions are known here up to order 5. */
#include "property/analysis.h"

enum { HIGHEST = 5, TERMS = 7 };

/* The stage vectors of the trees: 1, c, and each other one as A or c times an earlier one. */
enum {
    ONE,
    C,
    C2,
    AC,
    C3,
    CAC,
    AC2,
    AAC,
    C4,
    C2AC,
    CAC2,
    CAAC,
    AC_SQUARED,
    AC3,
    ACAC,
    AAC2,
    AAAC,
    TREES
};
enum { BY_A = -1 };

static const int FACTORS[TREES][2] = {
    [C] = {ONE, BY_A},  [C2] = {C, C},        [AC] = {C, BY_A},     [C3] = {C2, C},
    [CAC] = {AC, C},    [AC2] = {C2, BY_A},   [AAC] = {AC, BY_A},   [C4] = {C3, C},
    [C2AC] = {CAC, C},  [CAC2] = {AC2, C},    [CAAC] = {AAC, C},    [AC_SQUARED] = {AC, AC},
    [AC3] = {C3, BY_A}, [ACAC] = {CAC, BY_A}, [AAC2] = {AC2, BY_A}, [AAAC] = {AAC, BY_A}};

/* constant + the sum of the terms = squares beta^2, all in units of 1/120. Here beta = b c^2/2 -
   1/6 is the second coefficient of the change of variables. */
static const struct {
    int order, constant, squares, terms[TERMS][2];
} CONDITIONS[] = {
    {1, -120, 0, {{120, ONE}}},
    {2, -60, 0, {{120, C}}},
    {3, -20, 0, {{120, AC}}},
    {4, -5, 0, {{120, AAC}}},
    {4, 30, 0, {{-120, C2}, {120, C3}, {-240, CAC}, {120, AC2}}},
    {5, -1, 0, {{120, AAAC}}},
    {5, 0, 120, {{30, C4}, {-120, C2AC}, {120, AC_SQUARED}}},
    {5, 36, 720, {{-180, C2}, {120, C3}, {60, C4}, {-360, C2AC}, {360, CAC2}, {-120, AC3}}},
    {5,
     8,
     240,
     {{-60, C2}, {120, CAC}, {60, C4}, {-240, C2AC}, {120, CAC2}, {120, CAAC}, {-120, ACAC}}},
    {5, 38, 480, {{-120, C2}, {120, C3}, {-240, CAC}, {120, CAC2}, {-240, CAAC}, {120, AAC2}}}};

static Number *elementary_weights(const Method *method) {
    const Ring *ring = method->ring;
    int s = method->stages;
    Number *vectors = vector_ones(TREES * s, ring), *weights = vector_new(TREES, ring);
    for (int k = 0; k < TREES; k++) {
        const Number *first = vectors + FACTORS[k][0] * s;
        if (FACTORS[k][1] == BY_A)
            matrix_apply(vectors + k * s, method_block(method, 0, 0), first, ring);
        else
            vector_product(vectors + k * s, first, vectors + FACTORS[k][1] * s, s, ring);
        vector_dot(&weights[k], method->partitions->b, vectors + k * s, s, ring);
    }
    vector_free(vectors, TREES * s, ring);
    return weights;
}

static Measurement effective_order(Analysis *analysis) {
    enum { SLACK = 10 }; /* for a sum of several weights, each with its own rounding */
    const Method *method = analysis_fast_method(analysis);
    if (method->count > 1)
        return NOT_APPLICABLE;
    const Ring *ring = method->ring;
    const Order *classical = &analysis_order(analysis)->main;
    Number *weights = elementary_weights(method), *x = vector_new(3, ring), *sum = x + 1,
           *square = x + 2;
    number_scale(square, &weights[C2], 1, 2, ring);
    number_add_fraction(square, -1, 6, ring);
    number_mul(square, square, square, ring);
    int order = HIGHEST;
    for (int k = COUNT_OF(CONDITIONS) - 1; k >= 0; k--) {
        number_scale(sum, square, -CONDITIONS[k].squares, 120, ring);
        number_add_fraction(sum, CONDITIONS[k].constant, 120, ring);
        for (int j = 0; j < TERMS; j++) {
            number_scale(x, &weights[CONDITIONS[k].terms[j][1]], CONDITIONS[k].terms[j][0], 120,
                         ring);
            number_add(sum, sum, x, ring);
        }
        bool several = CONDITIONS[k].terms[1][0] != 0;
        if (!number_vanishes(sum, wide_mul_d(method->tolerance, several ? SLACK : 1), ring))
            order = CONDITIONS[k].order - 1;
    }
    vector_free(x, 3, ring);
    vector_free(weights, TREES, ring);
    return (Measurement){order < HIGHEST ? VALUE_KNOWN : VALUE_AT_LEAST,
                         .value = wide(FLINT_MAX(order, classical->order))};
}

const Property PROPERTY_EFFECTIVE_ORDER = {
    .keyword = "effective-order",
    .kind = PROPERTY_IS_COUNT,
    .measure = effective_order,
    .needs_stages = true,
    .line = LINE_ERRORS,
    .words = "effective order",
    .key = "effective_order",
    .one_partition = true,
};
