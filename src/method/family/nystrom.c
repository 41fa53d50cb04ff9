/* Runge-Kutta-Nyström methods for y'' = f(y, y') (Hairer, Nørsett and Wanner, II.14):

       k = f(y + h c y' + h^2 A k, y' + h Aprime k)
       y1 = y + h y' + h^2 b k,   y1' = y' + h bprime k

   Without Aprime, the method is for y'' = f(y). */
#include "method/family/nystrom.h"

const TreeOperator NYSTROM_OPERATORS[] = {
    [NYSTROM_NODES] = {"c", "drift", "drift", 1, .rules = OPERATOR_LEAF},
    [NYSTROM_POSITION] = {"A", "b", "bhat", .integrals = 2},
    [NYSTROM_VELOCITY] = {"Aprime", "bprime", "bprimehat", .integrals = 1}};

static void apply(StageValues *out, const Species *species, int index, const StageValues *in,
                  bool only_last) {
    const Tableau *tableau = species->data;
    const TreeOperator *names = &NYSTROM_OPERATORS[index];
    Matrix matrix = tableau_named(tableau, names->name);
    if (index == NYSTROM_NODES)
        vector_set(out->entries, matrix.entries, matrix.columns, species->ring);
    else if (only_last)
        stage_values_add(
            out, out->rows - 1,
            tableau_named(tableau, species->embedded ? names->embedded : names->weights), in, 0,
            species->ring);
    else
        stage_values_add(out, 0, matrix, in, 0, species->ring);
}

/* An embedded method may estimate only the position, or only the velocity. */
static Species species_of(const Tableau *tableau, bool embedded) {
    bool general = tableau->family == &FAMILY_NYSTROM && tableau_block(tableau, "Aprime");
    bool position = !embedded || tableau_block(tableau, "bhat");
    bool velocity = !embedded || tableau_block(tableau, "bprimehat");
    return (Species){
        NYSTROM_OPERATORS,
        1U << NYSTROM_NODES | 1U << NYSTROM_POSITION | (unsigned)general << NYSTROM_VELOCITY,
        (unsigned)position << NYSTROM_POSITION | (unsigned)velocity << NYSTROM_VELOCITY,
        tableau->ring,
        tableau_named(tableau, "b").columns + 1,
        .embedded = embedded,
        .apply = apply,
        .data = tableau};
}

static void visit_trees(const Tableau *tableau, ConditionQuery query, ConditionVisitor visit,
                        void *state) {
    Species species = species_of(tableau, query.embedded);
    species_visit(&species, query.order, visit, state);
}

static double count_trees(const Tableau *tableau, ConditionQuery query) {
    Species species = species_of(tableau, false);
    return species_count(&species, query.order);
}

void nystrom_print(Text *out, const FamilyCondition *condition) {
    species_print(out, condition, NYSTROM_OPERATORS);
}

static const ConditionSet CONDITIONS = {visit_trees, count_trees, nystrom_print, .products = 1};

static const Family WITHOUT_VELOCITY = {.name = "nystrom", .conditions = &CONDITIONS};

const Family FAMILY_NYSTROM = {
    .name = "nystrom",
    .specs = (const BlockSpec[]){{"c", ROLE_NODES, .columns = 1, .needed = true},
                                 {"A", ROLE_MATRIX, 1, 1, .needed = true},
                                 {"Aprime", ROLE_MATRIX, 1, 1, .latex = "A'"},
                                 {"b", ROLE_WEIGHTS, .columns = 1, .needed = true},
                                 {"bprime", ROLE_WEIGHTS, 0, 1, true, .latex = "b'"},
                                 {"bhat", ROLE_EMBEDDED, .columns = 1, .latex = "\\hat{b}"},
                                 {"bprimehat", ROLE_EMBEDDED, .columns = 1, .latex = "\\hat{b}'"},
                                 {0}},
    .blocks_in_words = "c, A, b and bprime, and perhaps Aprime, bhat and bprimehat",
    .layout = "k = f(y + h c y' + h^2 A k, y' + h Aprime k); b weighs the position, and bprime the "
              "velocity",
    .derived_stages = true,
    .conditions = &CONDITIONS,
    .special_orders = {[SPECIAL_SEPARABLE] = {&WITHOUT_VELOCITY, NULL}},
    .problem = "c = <row>\n"
               "A = <erk>\n"
               "b = <weights>\n"
               "bprime = <weights>\n",
    .problem_partitions = 1,
};
