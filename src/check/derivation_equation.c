#include "check/derivation_equation.h"

#include <stdlib.h>

#include "base/memory.h"

/* FLINT's time grows steeply with the number of variables. */
enum { MAX_FACTORED_TERMS = 500, MAX_FACTORED_VARIABLES = 12 };

long equation_terms(const Number *x, const Ring *ring) {
    return fmpq_mpoly_length(symbolic_get_mpoly(x), symbolic_context(ring));
}

int equation_variable_count(const Number *x, const Ring *ring) {
    int count = 0;
    for (int v = 0; v < symbolic_variable_count(ring); v++)
        count += symbolic_degree(x, v, ring) > 0;
    return count;
}

bool equation_is_positive(const Number *x, const Ring *ring) {
    Terms terms;
    terms_init(&terms, x, ring);
    bool positive = terms.count > 0;
    for (int k = 0; positive && k < terms.count; k++) {
        positive = number_sign(&terms.coefficients[k], symbolic_base(ring)) > 0;
        for (int v = 0; v < terms.variables; v++) {
            int exponent = terms.exponents[k * terms.variables + v];
            positive &= k + 1 < terms.count ? exponent % 2 == 0 : exponent == 0;
        }
    }
    terms_clear(&terms, ring);
    return positive;
}

int equation_sole_variable(const Number *x, const Ring *ring) {
    if (equation_variable_count(x, ring) != 1)
        return -1;
    int v = 0;
    while (symbolic_degree(x, v, ring) < 1)
        v++;
    return v;
}

void equation_get_poly(Poly *out, const Number *x, int variable, const Ring *ring) {
    const Ring *base = symbolic_base(ring);
    int length = symbolic_degree(x, variable, ring) + 1;
    Number *coefficients = vector_new(length, base);
    Terms terms;
    terms_init(&terms, x, ring);
    for (int k = 0; k < terms.count; k++)
        number_set(&coefficients[terms.exponents[k * terms.variables + variable]],
                   &terms.coefficients[k], base);
    terms_clear(&terms, ring);
    poly_set_coefficients(out, coefficients, length, base);
    vector_free(coefficients, length, base);
}

void equation_set_poly(Number *out, const Poly *p, int variable, const Ring *ring) {
    Number *work = vector_new(2, ring), *generator = &work[0], *coefficient = &work[1];
    symbolic_set_variable(generator, variable, ring);
    number_set_si(out, 0, ring);
    for (int k = poly_degree(p); k >= 0; k--) {
        number_convert(coefficient, ring, &p->coefficients[k], symbolic_base(ring));
        number_mul(out, out, generator, ring);
        number_add(out, out, coefficient, ring);
    }
    vector_free(work, 2, ring);
}

void equation_normalise(Number *x, const Ring *ring) {
    if (number_is_zero(x, ring))
        return;
    Terms terms;
    terms_init(&terms, x, ring);
    Number factor;
    number_init(&factor, ring);
    number_convert(&factor, ring, &terms.coefficients[0], symbolic_base(ring));
    number_div(x, x, &factor, ring);
    fmpq_t content;
    fmpq_init(content);
    fmpq_mpoly_content(content, symbolic_get_mpoly(x), symbolic_context(ring));
    number_set_fmpq(&factor, content, ring);
    number_div(x, x, &factor, ring);
    fmpq_clear(content);
    number_clear(&factor, ring);
    terms_clear(&terms, ring);
}

void equation_factors(NumberList *out, const Number *x, const Ring *ring) {
    const fmpq_mpoly_ctx_struct *context = symbolic_context(ring);
    fmpq_mpoly_factor_t factors;
    fmpq_mpoly_factor_init(factors, context);
    bool factored = equation_terms(x, ring) <= MAX_FACTORED_TERMS &&
                    equation_variable_count(x, ring) <= MAX_FACTORED_VARIABLES &&
                    fmpq_mpoly_factor(factors, symbolic_get_mpoly(x), context);
    Number factor;
    number_init(&factor, ring);
    for (slong k = 0; k < (factored ? factors->num : 1); k++) {
        symbolic_set_mpoly(&factor, factored ? factors->poly + k : symbolic_get_mpoly(x), ring);
        equation_normalise(&factor, ring);
        if (symbolic_total_degree(&factor, ring) > 0)
            number_swap(list_append(out, ring), &factor);
    }
    number_clear(&factor, ring);
    fmpq_mpoly_factor_clear(factors, context);
}

void equation_set_term(Number *out, const Number *coefficient, const int *exponents,
                       const Ring *ring) {
    Number power;
    number_init(&power, ring);
    number_convert(out, ring, coefficient, symbolic_base(ring));
    for (int v = 0; v < symbolic_variable_count(ring); v++) {
        if (exponents[v] == 0)
            continue;
        symbolic_set_variable(&power, v, ring);
        number_pow(&power, &power, (unsigned long)exponents[v], ring);
        number_mul(out, out, &power, ring);
    }
    number_clear(&power, ring);
}

void equation_chop(Number *x, WideFloat tolerance, const Ring *ring) {
    Terms terms;
    terms_init(&terms, x, ring);
    Number term;
    number_init(&term, ring);
    for (int k = 0; k < terms.count; k++) {
        if (!number_vanishes(&terms.coefficients[k], tolerance, symbolic_base(ring)))
            continue;
        equation_set_term(&term, &terms.coefficients[k], terms.exponents + k * terms.variables,
                          ring);
        number_sub(x, x, &term, ring);
    }
    number_clear(&term, ring);
    terms_clear(&terms, ring);
}

bool equation_real_roots(NumberList *out, const Ring *to, const Poly *p, const Ring *base) {
    if (poly_degree(p) < 1)
        return true;
    Poly squarefree = {0};
    poly_squarefree_part(&squarefree, p, base);
    arb_ptr roots = _arb_vec_init(poly_degree(p));
    int count = poly_real_roots(roots, &squarefree, ring_bits(to), base);
    for (int k = 0; k < count; k++)
        arf_get_mpfr(&list_append(out, to)->real, arb_midref(roots + k), MPFR_RNDN);
    _arb_vec_clear(roots, poly_degree(p));
    poly_clear(&squarefree, base);
    return count >= 0;
}

bool equation_split_linear(Number *right, Number *slope, const Number *x, int variable,
                           const Ring *ring) {
    if (symbolic_degree(x, variable, ring) != 1)
        return false;
    symbolic_coefficient(slope, x, variable, 1, ring);
    symbolic_coefficient(right, x, variable, 0, ring);
    number_neg(right, right, ring);
    return true;
}
