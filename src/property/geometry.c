#include "property/geometry.h"

#include <stdlib.h>

#include "base/memory.h"

enum { MAX_ELIMINATED_STAGES = 48, SYMMETRY_COMPARISONS = 4000000 };

static void m_entry(Number *out, const Reduced *method, int i, int j) {
    number_mul(out, &method->b[i], matrix_at(&method->a, i, j), method->ring);
    number_addmul(out, &method->b[j], matrix_at(&method->a, j, i), method->ring);
    number_submul(out, &method->b[i], &method->b[j], method->ring);
}

bool geometry_is_symplectic(const Reduced *method, bool separable) {
    Number entry;
    number_init(&entry, method->ring);
    bool holds = true;
    for (int i = 0; holds && i < method->count; i++)
        for (int j = 0; holds && j <= i; j++) {
            if (separable && method->stages[i].partition == method->stages[j].partition)
                continue;
            m_entry(&entry, method, i, j);
            holds = number_vanishes(&entry, method->tolerance, method->ring);
        }
    number_clear(&entry, method->ring);
    return holds;
}

/* Whether, over the stages with the same value as stage i, both partitions have the same weight. */
static bool weights_balance(const Reduced *method, int i) {
    Number balance;
    number_init(&balance, method->ring);
    for (int j = 0; j < method->count; j++)
        if (vector_close(matrix_at(&method->a, i, 0), matrix_at(&method->a, j, 0), method->count,
                         method->tolerance, method->ring))
            (method->stages[j].partition ? number_sub : number_add)(&balance, &balance,
                                                                    &method->b[j], method->ring);
    bool balanced = number_vanishes(&balance, method->tolerance, method->ring);
    number_clear(&balance, method->ring);
    return balanced;
}

bool geometry_is_symplectic_partitioned(const Reduced *method) {
    bool holds = geometry_is_symplectic(method, true);
    for (int i = 0; holds && i < method->count; i++)
        holds = weights_balance(method, i);
    return holds;
}

static bool is_negative(const Number *x, const Reduced *method) {
    return number_sign(x, method->ring) < 0 && !number_vanishes(x, method->tolerance, method->ring);
}

static bool has_negative_weight_or_diagonal(const Reduced *method) {
    Number entry;
    number_init(&entry, method->ring);
    bool found = false;
    for (int i = 0; !found && i < method->count; i++) {
        m_entry(&entry, method, i, i);
        found = is_negative(&method->b[i], method) || is_negative(&entry, method);
    }
    number_clear(&entry, method->ring);
    return found;
}

/* Moving each entry of an n x n matrix by the tolerance moves no eigenvalue by more than n times
   that. */
static void set_eigenvalue_margin(Number *out, const Reduced *method) {
    arf_t binary;
    fmpq_t margin;
    arf_init(binary);
    fmpq_init(margin);
    wide_get_arf(binary, wide_mul_d(method->tolerance, method->count));
    arf_get_fmpq(margin, binary);
    number_set_fmpq(out, margin, method->ring);
    fmpq_clear(margin);
    arf_clear(binary);
}

Answer geometry_algebraic_stability(const Reduced *method) {
    const Ring *ring = method->ring;
    int n = method->count;
    if (has_negative_weight_or_diagonal(method))
        return ANSWER_NO;
    if (geometry_is_symplectic(method, false))
        return ANSWER_YES;
    if (n > MAX_ELIMINATED_STAGES)
        return ANSWER_UNKNOWN;
    Matrix m = {n, n, vector_new(n * n, ring)};
    Number margin;
    number_init(&margin, ring);
    set_eigenvalue_margin(&margin, method);
    for (int i = 0; i < n; i++) {
        for (int j = i; j < n; j++)
            m_entry(matrix_at(&m, i, j), method, i, j);
        number_add(matrix_at(&m, i, i), matrix_at(&m, i, i), &margin, ring);
    }
    bool holds = matrix_is_semidefinite(&m, ring);
    number_clear(&margin, ring);
    vector_free(m.entries, n * n, ring);
    return answer_of(holds);
}

/* A backtracking search for the permutation. */
typedef struct {
    const Reduced *method;
    int *mirror;
    bool *taken;
    long budget;
    Number sum, one;
} Mirror;

static bool add_up_to(Mirror *search, const Number *x, const Number *y, const Number *total) {
    const Reduced *method = search->method;
    search->budget--;
    number_add(&search->sum, x, y, method->ring);
    return number_close(&search->sum, total, method->tolerance, method->ring);
}

/* Whether the mirror image of stage i agrees with those of the stages before it. */
static bool mirror_fits(Mirror *search, int i) {
    const Reduced *method = search->method;
    const Matrix *a = &method->a;
    int image = search->mirror[i];
    const ReducedStage *x = &method->stages[i], *y = &method->stages[image];
    if (x->partition != y->partition ||
        !number_close(&method->b[i], &method->b[image], method->tolerance, method->ring) ||
        (x->node && !add_up_to(search, x->node, y->node, &search->one)))
        return false;
    for (int j = i; j >= 0; j--) {
        int other = search->mirror[j];
        if (!add_up_to(search, matrix_at(a, i, j), matrix_at(a, image, other), &method->b[j]) ||
            !add_up_to(search, matrix_at(a, j, i), matrix_at(a, other, image), &method->b[i]))
            return false;
    }
    return true;
}

/* Tries the last free stage first, as the permutation is usually the reversal. */
static bool mirror_from(Mirror *search, int i) {
    if (i == search->method->count)
        return true;
    for (int image = search->method->count - 1; image >= 0 && search->budget-- > 0; image--) {
        search->mirror[i] = image;
        if (search->taken[image] || !mirror_fits(search, i))
            continue;
        search->taken[image] = true;
        if (mirror_from(search, i + 1))
            return true;
        search->taken[image] = false;
    }
    return false;
}

Answer geometry_symmetry(const Reduced *method) {
    Mirror search = {.method = method,
                     .mirror = NEW(int, method->count),
                     .taken = NEW(bool, method->count),
                     .budget = SYMMETRY_COMPARISONS};
    number_init(&search.sum, method->ring);
    number_init(&search.one, method->ring);
    number_set_si(&search.one, 1, method->ring);
    bool found = mirror_from(&search, 0);
    number_clear(&search.sum, method->ring);
    number_clear(&search.one, method->ring);
    free(search.mirror);
    free(search.taken);
    return found || search.budget > 0 ? answer_of(found) : ANSWER_UNKNOWN;
}
