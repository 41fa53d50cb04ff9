#include "stability/flows.h"

#include <math.h>

#include "base/memory.h"
#include "stability/study.h"

Number *flow_rates(const Tableau *tableau) {
    Matrix alpha = tableau_matrix(tableau, tableau_block(tableau, "alpha"));
    Number *ones = vector_ones(alpha.rows, tableau->ring);
    Number *rates = vector_new(alpha.columns, tableau->ring);
    matrix_apply_transposed(rates, &alpha, ones, tableau->ring);
    vector_free(ones, alpha.rows, tableau->ring);
    return rates;
}

static int rate_sign(const Number *rate, const Tableau *tableau) {
    WideFloat tolerance =
        tableau_is_exact(tableau) ? wide(0) : stability_tolerance(tableau->tolerance);
    return number_vanishes(rate, tolerance, tableau->ring) ? 0 : number_sign(rate, tableau->ring);
}

static void set_decisions(Profile *profile, const Number *rate, const Tableau *tableau) {
    int sign = rate_sign(rate, tableau);
    profile->decided = true;
    profile->tolerant = !tableau_is_exact(tableau);
    profile->a_stable = (Decision){sign >= 0, !profile->tolerant};
    profile->l_stable = (Decision){sign > 0, !profile->tolerant};
    profile->alpha = sign >= 0 ? 90 : 0;
    profile->r_infinity = wide(sign > 0 ? 0 : sign == 0 ? 1 : INFINITY);
    profile->real_limit = wide(sign >= 0 ? INFINITY : 0);
    profile->imaginary_limit = wide(INFINITY);
    profile->imaginary_excess = profile->imaginary_peak = wide(0);
    if (sign >= 0)
        return;
    arb_t excess; /* R(-1) - 1 */
    arb_init(excess);
    number_get_arb(excess, rate, FLINT_BITS, tableau->ring);
    arb_neg(excess, excess);
    arb_expm1(excess, excess, FLINT_BITS);
    profile->witness =
        (Witness){.point = memory_string("-1"), .real = wide(-1), .excess = ball_midpoint(excess)};
    arb_clear(excess);
}

void flows_profile(Profile *profile, const Tableau *tableau) {
    const Ring *ring = tableau->ring;
    int count = tableau_partitions(tableau);
    Number *rates = flow_rates(tableau), *exponent = vector_new(2, ring);
    vector_sum(&exponent[1], rates, count, ring);
    profile_init(profile, &(Subject){.tableau = tableau});
    set_decisions(profile, &exponent[1], tableau);
    profile->function = (StabilityFunction){.ring = ring_retain(ring), .exponential = true};
    poly_set_coefficients(&profile->function.numerator, exponent, 2, ring);

    profile->independent_imaginary.excess = profile->independent_real.excess = wide(0);
    profile->independent_imaginary.proved = profile->independent_real.proved = !profile->tolerant;
    for (int m = 0; m < count; m++)
        if (rate_sign(&rates[m], tableau) < 0)
            profile->independent_real.excess = wide(INFINITY);
    vector_free(exponent, 2, ring);
    vector_free(rates, count, ring);
}
