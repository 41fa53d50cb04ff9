#include "diagnose/solve.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "ring/poly.h"

enum {
    ROOT_BITS = 128,       /* for starting values only */
    POLISHING_STEPS = 400, /* at a double root, Newton's method gains only one bit a step */
    STEPS = 200,           /* of Gauss-Newton */
    SLOW_STEPS = 3,        /* it stops after this many steps that do not halve the misfit */
    ROOT_STARTS = 12       /* on each side of a root(), up to a factor of 2 */
};

/* A column is dependent if orthogonalisation leaves less than this fraction of its norm, which is
   well above the rounding errors of 53 bits. */
static const double DEPENDENT = 1e-11;

static void add_wide(Number *out, const Number *x, WideFloat step, const Ring *ring) {
    Number term;
    number_init(&term, ring);
    wide_get_mpfr(&term.real, step);
    number_add(out, x, &term, ring);
    number_clear(&term, ring);
}

/* The residual of the lead condition is a polynomial in one entry; Newton interpolation finds it.
   The nodes are generic (cosines, in steps of the golden angle), so a divided difference vanishes
   only beyond the degree. A quarter of the bits are allowed for rounding errors. */
static void lead_polynomial(Poly *out, Sample *sample, const Site *site) {
    const Ring *ring = sample->ring;
    const int room = LIMIT_TYPO_POLYNOMIAL_DEGREE + 1;
    Number *nodes = vector_new(2 * room + 1, ring), *newton = nodes + room, *gap = newton + room;
    WideFloat noise = wide_pow2(-3 * ring_bits(ring) / 4);
    int count = 0;
    for (; count < room; count++) {
        Number *difference = &newton[count];
        number_set_double(&nodes[count], 2 * cos(1.1 + 2.39996 * count), ring);
        sample_move(sample, site, &nodes[count], 1);
        sample_residual(difference, sample, sample->lead);
        WideFloat size = number_abs_wide(difference, ring);
        for (int k = 0; k < count; k++) {
            number_sub(difference, difference, &newton[k], ring);
            number_sub(gap, &nodes[count], &nodes[k], ring);
            number_div(difference, difference, gap, ring);
        }
        if (count > 0 &&
            number_vanishes(difference, wide_mul(noise, wide_max(wide(1), size)), ring))
            break;
    }
    for (int k = count - 2; k >= 0; k--) /* from Newton's form to powers of x */
        for (int j = k; j < count - 1; j++)
            number_submul(&newton[j], &nodes[k], &newton[j + 1], ring);
    poly_set_coefficients(out, newton, count, ring);
    vector_free(nodes, 2 * room + 1, ring);
}

/* Starting values for the real roots. Rounding may split a double root into a complex pair, so
   roots within 1% of the real axis are included. For degree 1, any start will do. */
static void nearly_real_roots(NumberList *out, const Poly *p, const Ring *ring) {
    int degree = poly_degree(p);
    if (degree == 1)
        list_append(out, ring);
    if (degree < 2)
        return;
    acb_ptr roots = _acb_vec_init(degree);
    poly_roots(roots, p, false, 0, ROOT_BITS, ring);
    for (acb_srcptr root = roots; root < roots + degree; root++) {
        WideFloat x = ball_midpoint(acb_realref(root)), y = ball_midpoint(acb_imagref(root));
        if (wide_is_finite(x) &&
            wide_le(wide_abs(y), wide_mul_d(wide_add(wide(1), wide_abs(x)), 1e-2)))
            wide_get_mpfr(&list_append(out, ring)->real, x);
    }
    _acb_vec_clear(roots, degree);
}

static WideFloat modulus_at(const Poly *p, const Number *x, const Ring *ring) {
    Number value;
    number_init(&value, ring);
    poly_evaluate(&value, p, x, ring);
    WideFloat size = number_abs_wide(&value, ring);
    number_clear(&value, ring);
    return size;
}

/* Applies Newton's method while |p(root)| decreases, and returns that value. */
static WideFloat polish(Number *root, const Poly *p, const Ring *ring) {
    Poly derivative = {0};
    poly_derivative(&derivative, p, ring);
    Number *work = vector_new(2, ring), *next = &work[0], *slope = &work[1];
    WideFloat size = modulus_at(p, root, ring);
    for (int step = 0; step < POLISHING_STEPS; step++) {
        poly_evaluate(next, p, root, ring);
        poly_evaluate(slope, &derivative, root, ring);
        if (!number_div(next, next, slope, ring))
            break;
        number_sub(next, root, next, ring);
        WideFloat next_size = modulus_at(p, next, ring);
        if (!wide_lt(next_size, size))
            break;
        size = next_size;
        number_swap(root, next);
    }
    vector_free(work, 2, ring);
    poly_clear(&derivative, ring);
    return size;
}

/* The root is uncertain: the lead condition accepts an interval around it. For the first condition
   that fails at the root, this tests whether it could pass elsewhere in that interval. */
static bool may_pass(Sample *sample, const Site *site, const Number *root, const Poly *p) {
    sample_move(sample, site, root, 1);
    for (int k = 0; k < sample->count; k++) {
        WideFloat residual = sample_wide_residual(sample, k), allowed = sample_threshold(sample, k);
        if (wide_le(wide_abs(residual), allowed))
            continue;
        WideFloat lead = sample_threshold(sample, sample->lead), step = wide_div_d(lead, 1024);
        Number edge; /* just outside the interval */
        number_init(&edge, sample->ring);
        do {
            add_wide(&edge, root, step = wide_mul_d(step, 8), sample->ring);
        } while (wide_get_d(step) < 1 &&
                 wide_le(modulus_at(p, &edge, sample->ring), wide_mul_d(lead, 2)));
        sample_move(sample, site, &edge, 1);
        number_clear(&edge, sample->ring);
        WideFloat change = wide_abs(wide_sub(sample_wide_residual(sample, k), residual));
        return wide_le(wide_abs(residual), wide_add(allowed, wide_mul_d(change, 2)));
    }
    return true;
}

/* Entries may be any function of a name, so the starts are its written value and the negative. A
   typo inside root() changes the root by a moderate factor, perhaps across a pole of an entry. */
static void name_starts(NumberList *out, const Sample *sample, const Site *site) {
    const Ring *ring = sample->ring;
    const Tableau *tableau = sample->tableau;
    sample_written_value(list_append(out, ring), sample, site);
    Number *opposite = list_append(out, ring);
    number_neg(opposite, opposite - 1, ring);
    if (tableau->expressions.nodes[site_written(site, tableau)].kind != EXPR_ROOT)
        return;
    WideFloat written = number_get_wide(opposite - 1, ring);
    for (int k = -ROOT_STARTS; k <= ROOT_STARTS; k++)
        if (k != 0)
            wide_get_mpfr(&list_append(out, ring)->real,
                          wide_mul_d(written, exp2((double)k / ROOT_STARTS)));
}

void solve_starts(NumberList *out, Sample *sample, const Site *site) {
    const Ring *ring = sample->ring;
    if (site->kind == SITE_SOURCE) {
        name_starts(out, sample, site);
        return;
    }
    Poly p = {0};
    NumberList roots = {0};
    lead_polynomial(&p, sample, site);
    nearly_real_roots(&roots, &p, ring);
    for (int k = 0; k < roots.count; k++) {
        Number *root = &roots.items[k];
        if (wide_le(polish(root, &p, ring), sample_threshold(sample, sample->lead)) &&
            may_pass(sample, site, root, &p))
            number_swap(list_append(out, ring), root);
    }
    list_clear(&roots, ring);
    poly_clear(&p, ring);
}

void solve_residuals(WideFloat *out, Sample *sample) {
    for (int k = 0; k < sample->count; k++)
        out[k] = wide_div(sample_wide_residual(sample, k), sample->items[k].noise);
}

WideFloat *solve_jacobian(Sample *sample, const Site *sites, const Number *values, int count) {
    const Ring *ring = sample->ring;
    int rows = sample->count, room = rows * count;
    WideFloat *jacobian = NEW(WideFloat, room), step = wide_pow2(-ring_bits(ring) / 3);
    Number *base = vector_new(rows + 1, ring), *moved = &base[rows];
    Number *point = vector_copy(values, count, ring);
    bool defined = sample_move(sample, sites, point, count);
    for (int k = 0; defined && k < rows; k++)
        sample_residual(&base[k], sample, k);
    for (int j = 0; defined && j < count; j++) {
        add_wide(&point[j], &values[j], step, ring);
        defined = sample_move(sample, sites, point, count);
        for (int k = 0; defined && k < rows; k++) {
            sample_residual(moved, sample, k);
            number_sub(moved, moved, &base[k], ring);
            WideFloat slope = wide_div(number_get_wide(moved, ring), step);
            /* A slope of O(step) is the truncation error of the forward difference. */
            jacobian[j * rows + k] = wide_lt(wide_abs(slope), wide_mul_d(step, 1e3))
                                         ? wide(0)
                                         : wide_div(slope, sample->items[k].noise);
        }
        number_set(&point[j], &values[j], ring);
    }
    vector_free(base, rows + 1, ring);
    vector_free(point, count, ring);
    return jacobian;
}

static WideFloat dot(const WideFloat *x, const WideFloat *y, int length) {
    WideFloat sum = wide(0);
    for (int k = 0; k < length; k++)
        sum = wide_add(sum, wide_mul(x[k], y[k]));
    return sum;
}

static WideFloat norm(const WideFloat *x, int length) {
    return wide_sqrt(dot(x, x, length));
}

/* Modified Gram-Schmidt, with the residuals as one more column: Q R = [J r]. */
WideFloat solve_least_squares(WideFloat *x, WideFloat *spread, const WideFloat *const *columns,
                              int count, const WideFloat *residuals, int rows) {
    int width = count + 1, room = width * (rows + width);
    WideFloat *q = NEW(WideFloat, room), *r = q + width * rows;
    for (int j = 0; j < width; j++) {
        const WideFloat *column = j < count ? columns[j] : residuals;
        WideFloat *v = q + j * rows;
        memcpy(v, column, (size_t)rows * sizeof *v);
        for (int i = 0; i < j; i++) {
            r[i * width + j] = dot(q + i * rows, v, rows);
            for (int k = 0; k < rows; k++)
                v[k] = wide_sub(v[k], wide_mul(r[i * width + j], q[i * rows + k]));
        }
        WideFloat length = norm(v, rows);
        if (j == count || wide_gt(length, wide_mul_d(norm(column, rows), DEPENDENT)))
            r[j * width + j] = length;
        for (int k = 0; k < rows; k++)
            v[k] = wide_is_positive(r[j * width + j]) ? wide_div(v[k], length) : wide(0);
    }
    for (int j = count - 1; j >= 0; j--) {
        WideFloat sum = r[j * width + count], moved = wide(1), pivot = r[j * width + j];
        for (int i = j + 1; i < count; i++) {
            sum = wide_add(sum, wide_mul(r[j * width + i], x[i]));
            if (spread && !wide_is_zero(r[j * width + i]))
                moved = wide_add(moved, wide_mul(wide_abs(r[j * width + i]), spread[i]));
        }
        x[j] = wide_is_positive(pivot) ? wide_div(wide_neg(sum), pivot) : wide(0);
        if (spread)
            spread[j] = wide_is_positive(pivot) ? wide_div(moved, pivot) : wide(INFINITY);
    }
    WideFloat left = r[count * width + count];
    free(q);
    return left;
}

typedef struct {
    Sample *sample;
    const Site *sites;
    int count;
    Number *values;
    WideFloat *residuals, *jacobian, *step, *spread;
    WideFloat misfit;
} GaussNewton;

/* Returns the misfit that the step would leave if the residuals were linear. */
static WideFloat find_step(GaussNewton *state) {
    int rows = state->sample->count;
    if (!state->jacobian)
        state->jacobian = solve_jacobian(state->sample, state->sites, state->values, state->count);
    const WideFloat **columns = NEW(const WideFloat *, state->count);
    for (int j = 0; j < state->count; j++)
        columns[j] = state->jacobian + j * rows;
    WideFloat left = solve_least_squares(state->step, state->spread, columns, state->count,
                                         state->residuals, rows);
    free(columns);
    return left;
}

/* Moves by a fraction of the step, if that lowers the misfit. */
static bool try_step(GaussNewton *state, double fraction) {
    Sample *sample = state->sample;
    Number *trial = vector_new(state->count, sample->ring);
    WideFloat *residuals = NEW(WideFloat, sample->count);
    for (int j = 0; j < state->count; j++)
        add_wide(&trial[j], &state->values[j], wide_mul_d(state->step[j], fraction), sample->ring);
    bool defined = sample_move(sample, state->sites, trial, state->count);
    if (defined)
        solve_residuals(residuals, sample);
    bool better = defined && wide_lt(norm(residuals, sample->count), state->misfit);
    if (better) {
        vector_set(state->values, trial, state->count, sample->ring);
        state->misfit = norm(residuals, sample->count);
        memcpy(state->residuals, residuals, (size_t)sample->count * sizeof *residuals);
    }
    vector_free(trial, state->count, sample->ring);
    free(residuals);
    return better;
}

static bool passes(const GaussNewton *state) {
    const Sample *sample = state->sample;
    for (int k = 0; k < sample->count; k++)
        if (wide_gt(wide_mul(wide_abs(state->residuals[k]), sample->items[k].noise),
                    sample_threshold(sample, k)))
            return false;
    return wide_is_finite(state->misfit);
}

/* A wrong guess at the typo must be rejected quickly. So the iteration stops if a step promises
   less than 10%, if it gains less than 0.1%, or if the misfit is below 0.1% of the noise. */
static void iterate(GaussNewton *state) {
    for (int k = 0, slow_steps = 0; k < STEPS && slow_steps < SLOW_STEPS; k++) {
        WideFloat before = state->misfit;
        if (wide_gt(find_step(state), wide_mul_d(before, 0.9)) && !passes(state))
            return;
        bool moved = try_step(state, 1);
        if (wide_get_d(state->misfit) < 1e-3 ||
            (wide_gt(state->misfit, wide_div_d(before, 2)) && passes(state)))
            return;
        if ((!moved && !try_step(state, 0.25)) || wide_gt(state->misfit, wide_mul_d(before, 0.999)))
            return;
        slow_steps += wide_gt(state->misfit, wide_div_d(before, 2));
        /* After a reduction by 1e-9 the problem is nearly linear, and the Jacobian is kept. */
        if (wide_gt(state->misfit, wide_mul_d(before, 1e-9))) {
            free(state->jacobian);
            state->jacobian = NULL;
        }
    }
}

Fit solve_jointly(Number *values, WideFloat *radii, Sample *sample, const Site *sites, int count) {
    GaussNewton state = {.sample = sample,
                         .sites = sites,
                         .count = count,
                         .values = values,
                         .residuals = NEW(WideFloat, sample->count),
                         .step = NEW(WideFloat, count),
                         .spread = NEW(WideFloat, count),
                         .misfit = wide(INFINITY)};
    if (try_step(&state, 0))
        iterate(&state);
    Fit fit = {passes(&state), state.misfit};
    /* Noise of size 1 in each residual has the norm sqrt(count); the factor 3 is a margin. */
    for (int j = 0; fit.passes && radii && j < count; j++)
        radii[j] = wide_mul(state.spread[j],
                            wide_add(wide(sqrt(sample->count)), wide_mul_d(state.misfit, 3)));
    free(state.residuals);
    free(state.jacobian);
    free(state.step);
    free(state.spread);
    return fit;
}
