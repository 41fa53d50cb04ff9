#include "diagnose/closed_form.h"

#include <assert.h>
#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#include "algebra/recognise.h"
#include "base/memory.h"
#include "ring/field.h"
#include "ring/flint/ball.h"
#include "ring/flint/qqbar.h"

/* Heuristic costs, on the scale of TypoMatch. */
static const double STRAY_COST = 2, COPY_COST = 6, NUMBER_COST = 4, DIGIT_COST = 0.5,
                    UNRELATED_COST = 12;

static void add(CandidateForms *forms, TypoMatch form) {
    if (!form.text)
        return;
    assert(forms->count < COUNT_OF(forms->items));
    int k = forms->count++;
    for (; k > 0 && forms->items[k - 1].cost > form.cost; k--)
        forms->items[k] = forms->items[k - 1];
    forms->items[k] = form;
}

static int count_digits(const char *text) {
    int digits = 0;
    for (; *text; text++)
        digits += isdigit((unsigned char)*text) != 0;
    return digits;
}

/* Takes over the text. Long numbers are almost equally unlikely, but the shorter comes first. */
static void add_number(CandidateForms *forms, char *text) {
    int digits = count_digits(text);
    double cost = fmin(NUMBER_COST + DIGIT_COST * digits, UNRELATED_COST + 1e-3 * digits);
    add(forms, (TypoMatch){text, NULL, cost});
}

static char *find_copy(const Sample *sample, const FittedValue *fitted, WideFloat radius) {
    const Tableau *tableau = sample->tableau;
    for (int k = 0; fitted->site->kind != SITE_SOURCE && k < tableau->entry_count; k++)
        if (tableau->entries[k].expression != fitted->site->expression &&
            !number_is_zero(&sample->written[k], sample->ring) &&
            number_close(&sample->written[k], fitted->value, radius, sample->ring))
            return typo_text(&tableau->expressions, tableau->entries[k].expression);
    return NULL;
}

/* An integer relation between the target and the powers of the field's primitive element, by LLL
   (Lenstra, Lenstra and Lovász 1982). */
static void add_algebraic(CandidateForms *forms, const arb_t target, long bits, const Ring *field) {
    int degree = field_degree(field);
    acb_ptr basis = _acb_vec_init(degree + 1);
    fmpz *relation = _fmpz_vec_init(degree + 1);
    fmpq_poly_t polynomial;
    fmpq_poly_init(polynomial);
    Number x;
    number_init(&x, field);
    for (int k = 0; k < degree; k++) {
        fmpq_poly_zero(polynomial);
        fmpq_poly_set_coeff_si(polynomial, k, 1);
        field_set_polynomial(&x, polynomial, field);
        number_get_arb(acb_realref(basis + k), &x, bits, field);
    }
    arb_neg(acb_realref(basis + degree), target);
    if (_qqbar_acb_lindep(relation, basis, degree + 1, 1, bits) &&
        !fmpz_is_zero(relation + degree)) {
        for (int k = 0; k < degree; k++)
            fmpq_poly_set_coeff_fmpz(polynomial, k, relation + k);
        fmpq_poly_scalar_div_fmpz(polynomial, polynomial, relation + degree);
        field_set_polynomial(&x, polynomial, field);
        Text text = {0};
        number_print(&text, &x, field);
        add_number(forms, text_take(&text));
    }
    number_clear(&x, field);
    fmpq_poly_clear(polynomial);
    _fmpz_vec_clear(relation, degree + 1);
    _acb_vec_clear(basis, degree + 1);
}

/* A fraction with at most half of the known digits is unlikely to fit by chance. A longer one is
   offered only in an exact table, or in one that approximates by fractions. */
static void add_new_numbers(CandidateForms *forms, const Sample *sample, const Number *value,
                            const arb_t target) {
    const Tableau *tableau = sample->tableau;
    char *fraction = recognise_fraction(value, ball_radius(target), wide(0), true, sample->ring);
    bool in_style = wide_is_zero(tableau->tolerance) || tableau->rounding.fraction_digits ||
                    (tableau->rounding.own_digits && !tableau->rounding.digits);
    bool is_short = 2 * count_digits(fraction) <= -wide_log10(ball_radius(target));
    if (is_short || in_style)
        add_number(forms, fraction);
    else
        free(fraction);
    if (wide_is_positive(tableau->tolerance)) {
        int digits = rounding_digits(&tableau->rounding);
        Text text = {0};
        number_print_decimal(
            &text, value, digits ? digits : 3 - (int)wide_log10(tableau->tolerance), sample->ring);
        add(forms, (TypoMatch){text_take(&text), NULL, UNRELATED_COST + in_style});
    } else if (ring_kind(tableau->ring) == RING_ALGEBRAIC && !is_short) {
        add_algebraic(forms, target, ring_bits(sample->ring), tableau->ring);
    }
}

FittedValue fitted_value(const Sample *sample, const Site *site, const Number *value,
                         WideFloat radius) {
    Number x;
    number_init(&x, sample->ring);
    sample_written_value(&x, sample, site);
    FittedValue fitted = {site, value, radius, .was_zero = number_is_zero(&x, sample->ring)};
    number_sub(&x, &x, value, sample->ring);
    fitted.change = number_abs_wide(&x, sample->ring);
    number_clear(&x, sample->ring);
    return fitted;
}

void candidate_forms_init(CandidateForms *forms, const Sample *sample, const FittedValue *fitted) {
    const Tableau *tableau = sample->tableau;
    long bits = ring_bits(sample->ring);
    forms->count = 0;
    if (!wide_is_finite(fitted->radius) || !wide_is_positive(fitted->radius) ||
        wide_is_zero(fitted->change))
        return;
    /* The ball must exclude the written value. */
    WideFloat radius = wide_min(fitted->radius, wide_div_d(fitted->change, 2));
    arb_t target;
    arb_init(target);
    number_get_arb(target, fitted->value, bits, sample->ring);
    mag_zero(arb_radref(target));
    ball_widen(target, radius);
    if (arb_contains_zero(target))
        add(forms, (TypoMatch){memory_string("0"), "a stray entry", STRAY_COST});
    if (!fitted->was_zero)
        add(forms, typo_explain(tableau, site_written(fitted->site, tableau), target, bits));
    add(forms, (TypoMatch){find_copy(sample, fitted, radius), NULL, COPY_COST});
    add_new_numbers(forms, sample, fitted->value, target);
    arb_clear(target);

    /* If fewer than 3 digits of the change are known, some typo is likely to fit by chance. */
    for (int k = 0; k < forms->count; k++) {
        forms->items[k].cost += fmax(0, 3 - wide_log10(wide_div(fitted->change, radius)));
        if (fitted->was_zero)
            forms->items[k].typo = "an entry is missing";
    }
}

void candidate_forms_clear(CandidateForms *forms) {
    for (int k = 0; k < forms->count; k++)
        free(forms->items[k].text);
}
