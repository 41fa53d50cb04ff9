/* Multirate infinitesimal methods for y' = fF + fE + fI, with the fast part solved exactly. Stage i
   is z[i] = v(1), where v' = h d fF(v) + h sum of tau^k (Wk[i,j] fE(z[j]) + Gk[i,j] fI(z[j])).

   mri      v(0) = z[i-1] and d = c[i] - c[i-1] (Sandu, 2019; Chinomona and Reynolds, 2021)
   mri-sr   v(0) = y and d = c[i]; W takes fI too, and z[i] adds h G0[i,j] fI(z[j]) (Fish, Reynolds
            and Roberts, 2024)

   The last stage is the solution. The `hat` rows replace it. */
#include "method/assembly.h"
#include "method/species.h"

enum { FAST, SLOW_EXPLICIT, SLOW_IMPLICIT };

static const TreeOperator OPERATORS[] = {[FAST] = {"F", "F", "Fhat", 1, FAST, 0},
                                         [SLOW_EXPLICIT] = {"W", "W", "What", 1, SLOW_EXPLICIT, 0},
                                         [SLOW_IMPLICIT] = {"G", "G", "Ghat", 1, SLOW_IMPLICIT, 0}};

typedef struct {
    int stages;
    bool restarts;
    const Number *c;
    /* For W and G and each power: the matrix, and the last row in use. NULL is zero. */
    const Number *matrices[2][LIMIT_MRI_POWERS], *last_rows[2][LIMIT_MRI_POWERS];
} Couplings;

static const Family SLOW_WITH_RESTARTS;

static const Number *coupling_row(const Couplings *data, int index, int power, int stage) {
    const Number *matrix = data->matrices[index - SLOW_EXPLICIT][power];
    if (stage == data->stages - 1)
        return data->last_rows[index - SLOW_EXPLICIT][power];
    return matrix ? matrix + stage * data->stages : NULL;
}

/* Rows 0 to s - 1 of the values hold v(tau), and the next s rows hold z. */
static void add_slopes(Number *sum, const Number *row, const StageValues *in,
                       const Species *species) {
    for (int j = 0, s = species->rows / 2; row && j < s; j++)
        if (!number_is_zero(&row[j], species->ring))
            number_addmul(sum, &row[j], stage_value(in, s + j), species->ring);
}

static void integrate_fast(Number *v, const Species *species, const StageValues *in, int stage) {
    const Couplings *data = species->data;
    const Ring *ring = species->ring;
    Number *length = vector_copy(&data->c[stage], 1, ring);
    if (!data->restarts)
        number_sub(length, length, &data->c[stage - 1], ring);
    else if (species->embedded && stage == data->stages - 1)
        number_set_si(length, 1, ring);
    for (int k = 0; k < in->terms; k++)
        number_mul(&v[k + 1], length, stage_value(in, stage) + k, ring);
    vector_free(length, 1, ring);
}

static void apply(StageValues *out, const Species *species, int index, const StageValues *in,
                  bool only_last) {
    const Couplings *data = species->data;
    const Ring *ring = species->ring;
    int s = data->stages;
    for (int i = only_last && data->restarts ? s - 1 : 1; i < s; i++) {
        Number *v = stage_value(out, i), *z = stage_value(out, s + i);
        if (index == FAST)
            integrate_fast(v, species, in, i);
        for (int k = 0; k < species->degree && index != FAST; k++)
            add_slopes(&v[k + 1], coupling_row(data, data->restarts ? SLOW_EXPLICIT : index, k, i),
                       in, species);
        for (int k = 2; k < out->terms; k++)
            if (!number_is_zero(&v[k], ring))
                number_scale(&v[k], &v[k], 1, (unsigned long)k, ring);
        if (!data->restarts)
            number_set(v, stage_value(out, s + i - 1), ring);
        vector_sum(z, v, out->terms, ring);
        if (data->restarts && index == SLOW_IMPLICIT)
            add_slopes(z, coupling_row(data, SLOW_IMPLICIT, 0, i), in, species);
    }
}

static Species species_of(Couplings *data, const Tableau *tableau, bool embedded) {
    Matrix c = tableau_named(tableau, "c");
    *data = (Couplings){c.columns,
                        tableau->family == &FAMILY_MRI_SR || tableau->family == &SLOW_WITH_RESTARTS,
                        .c = c.entries};
    Species species = {OPERATORS,
                       1U << FAST,
                       .ring = tableau->ring,
                       .rows = 2 * c.columns,
                       .embedded = embedded,
                       .apply = apply,
                       .data = data};
    for (const Block *block = tableau->blocks; block < tableau->blocks + tableau->block_count;
         block++) {
        int index = block->name[0] == 'W' ? SLOW_EXPLICIT : SLOW_IMPLICIT,
            power = block->name[1] - '0';
        if (block->role == ROLE_NODES)
            continue;
        Matrix matrix = tableau_matrix(tableau, block);
        species.branches |= 1U << index;
        species.degree = FLINT_MAX(species.degree, power + 1);
        if (block->role == ROLE_MATRIX)
            data->matrices[index - SLOW_EXPLICIT][power] = matrix.entries;
        if (block->role == (embedded ? ROLE_EMBEDDED : ROLE_MATRIX))
            data->last_rows[index - SLOW_EXPLICIT][power] = matrix_at(&matrix, matrix.rows - 1, 0);
    }
    species.roots = species.branches;
    return species;
}

static void visit_trees(const Tableau *tableau, ConditionQuery query, ConditionVisitor visit,
                        void *state) {
    Couplings data;
    Species species = species_of(&data, tableau, query.embedded);
    species_visit(&species, query.order, visit, state);
}

static double count_trees(const Tableau *tableau, ConditionQuery query) {
    Couplings data;
    Species species = species_of(&data, tableau, false);
    return species_count(&species, query.order);
}

static void print_tree(Text *out, const FamilyCondition *condition) {
    species_print(out, condition, OPERATORS);
}

/* The slow base method is the method for fF = 0. */
static Method *assemble_slow(const Tableau *tableau, int partitions) {
    (void)partitions;
    Couplings data;
    Species species = species_of(&data, tableau, false);
    SpeciesPart parts[2];
    int count = 0;
    for (int index = SLOW_EXPLICIT; index <= SLOW_IMPLICIT; index++)
        if (species.branches >> index & 1)
            parts[count++] = (SpeciesPart){index, data.stages, data.stages,
                                           index == SLOW_EXPLICIT ? "AE" : "AI"};
    return method_finish(species_assemble(tableau, &species, NULL, parts, count));
}

static bool prepare(Tableau *tableau, Error *error) {
    bool given[2] = {false, false};
    for (const Block *block = tableau->blocks; block < tableau->blocks + tableau->block_count;
         block++) {
        if (block->role != ROLE_NODES)
            given[block->name[0] == 'G'] = true;
        if (block->role != ROLE_EMBEDDED &&
            !tableau_expect_zero(tableau, block->first, "the first stage is y itself", error))
            return false;
    }
    tableau->partitions = 1 + given[0] + given[1];
    return tableau->partitions > 1 ||
           FAIL_AT(error, tableau->entries->at, "a matrix W0 or G0 is missing");
}

static const ConditionSet CONDITIONS = {visit_trees, count_trees, print_tree, .products = 8};

#define SLOW_METHOD(family_name)                                                                   \
    {                                                                                              \
        .name = (family_name), .additive = true, .derived_stages = true,                           \
        .assemble = assemble_slow, .base_names = "AE AI", .scope = "the slow part alone"           \
    }

static const Family SLOW = SLOW_METHOD("mri"), SLOW_WITH_RESTARTS = SLOW_METHOD("mri-sr");

static const char PROBLEM[] = "c = <steps>\n"
                              "W0 = <erk>\n"
                              "W1 = <erk>\n";

const Family FAMILY_MRI = {
    .name = "mri",
    .specs = (const BlockSpec[]){{"c", ROLE_NODES, .columns = 1, .needed = true},
                                 {"W#", ROLE_MATRIX, 1, 1, .shape = BLOCK_STRICTLY_LOWER,
                                  .latex = "W_#"},
                                 {"G#", ROLE_MATRIX, 1, 1, .shape = BLOCK_LOWER, .latex = "G_#"},
                                 {"W#hat", ROLE_EMBEDDED, .columns = 1, .latex = "\\hat{W}_#"},
                                 {"G#hat", ROLE_EMBEDDED, .columns = 1, .latex = "\\hat{G}_#"},
                                 {0}},
    .blocks_in_words = "c, with W0, W1, ... or G0, G1, ..., and perhaps W0hat, G0hat, ...",
    .layout = "the fast solve from stage i - 1 to stage i is forced by tau^k Wk(i,j) fE(j) + "
              "tau^k Gk(i,j) fI(j); the last stage is the solution",
    .derived_stages = true,
    .prepare = prepare,
    .conditions = &CONDITIONS,
    .linear = &SLOW,
    .problem = PROBLEM,
};

const Family FAMILY_MRI_SR = {
    .name = "mri-sr",
    .specs =
        (const BlockSpec[]){
            {"c", ROLE_NODES, .columns = 1, .needed = true},
            {"W0", ROLE_MATRIX, 1, 1, true, BLOCK_STRICTLY_LOWER, .latex = "W_0"},
            {"W#", ROLE_MATRIX, 1, 1, .shape = BLOCK_STRICTLY_LOWER, .latex = "W_#"},
            {"G0", ROLE_MATRIX, 1, 1, .shape = BLOCK_LOWER, .latex = "G_0"},
            {"W#hat", ROLE_EMBEDDED, .columns = 1, .latex = "\\hat{W}_#"},
            {"G0hat", ROLE_EMBEDDED, .columns = 1, .latex = "\\hat{G}_0"},
            {0}},
    .blocks_in_words = "c, W0, W1, ..., and perhaps G0, W0hat, ... and G0hat",
    .layout = "each fast solve starts from y, and is forced by tau^k Wk(i,j) (fE + fI)(j); then "
              "stage i adds G0(i,j) fI(j); the last stage is the solution",
    .derived_stages = true,
    .prepare = prepare,
    .conditions = &CONDITIONS,
    .linear = &SLOW_WITH_RESTARTS,
    .problem = PROBLEM,
};
