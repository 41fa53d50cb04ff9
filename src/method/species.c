#include "method/species.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "method/assembly.h"

/* A product of branches, which is `base` times `branch`; or a branch, which is an operator applied
   to the product `base`. The order is that of the exact value, theta^order/density. */
typedef struct {
    int order, base, branch; /* `branch` is -1 in a branch, and both are in the empty product */
    int index;               /* the operator of a branch */
    int factors, repeats;    /* of a product: all, and those equal to the last */
    unsigned colours;
    bool vanishes;
    uint64_t density;
    double symmetry;
    StageValues values; /* computed on first use */
} SpeciesNode;

typedef struct {
    SpeciesNode *items;
    int count, start[LIMIT_VERTICES + 2]; /* of each order */
} SpeciesNodes;

typedef struct {
    const Species *species;
    SpeciesNodes products, branches;
} SpeciesTrees;

static unsigned rules_of(const SpeciesTrees *trees, int branch) {
    assert(branch >= 0 && branch < trees->branches.count);
    return trees->species->operators[trees->branches.items[branch].index].rules;
}

/* A product that is not whole may only be the base of a longer one. */
static bool accepts(const SpeciesTrees *trees, int index, int product) {
    const SpeciesNode *below = &trees->products.items[product];
    unsigned rules = trees->species->operators[index].rules;
    return !(below->factors == 1 && (rules_of(trees, below->branch) & OPERATOR_NOT_ALONE)) &&
           !((rules & OPERATOR_LEAF) && below->factors) &&
           !((rules & OPERATOR_FORKED) && below->factors < 2);
}

static SpeciesNode branch_of(const SpeciesTrees *trees, int index, int product) {
    const TreeOperator *vertex = &trees->species->operators[index];
    SpeciesNode branch = trees->products.items[product];
    branch = (SpeciesNode){branch.order,
                           product,
                           -1,
                           index,
                           .colours = branch.colours | 1U << vertex->colour,
                           .vanishes = branch.vanishes || (vertex->rules & OPERATOR_VANISHES),
                           .density = branch.density,
                           .symmetry = branch.symmetry};
    for (int k = 0; k < vertex->integrals; k++)
        branch.density *= (uint64_t)++branch.order;
    return branch;
}

/* Those of the operators that integrate, or else of the others. */
static void add_branches(SpeciesTrees *trees, int order, bool integrating) {
    for (int index = 0; trees->species->branches >> index; index++) {
        int below = order - trees->species->operators[index].integrals;
        if (!(trees->species->branches >> index & 1) || below < 0 || (below < order) != integrating)
            continue;
        int end = integrating ? trees->products.start[below + 1] : trees->products.count;
        for (int product = trees->products.start[below]; product < end; product++)
            if (accepts(trees, index, product))
                *APPEND(trees->branches.items, trees->branches.count) =
                    branch_of(trees, index, product);
    }
}

/* Factors are added in ascending order, so each product arises once. */
static void add_products(SpeciesTrees *trees, int base_order, int first, int end) {
    SpeciesNodes *products = &trees->products;
    for (int base = products->start[base_order]; base < products->start[base_order + 1]; base++) {
        SpeciesNode old = products->items[base];
        if (old.factors && (rules_of(trees, old.branch) & OPERATOR_ALONE))
            continue;
        for (int k = FLINT_MAX(first, old.branch); k < end; k++) {
            const SpeciesNode *branch = &trees->branches.items[k];
            int repeats = old.branch == k ? old.repeats + 1 : 1;
            if (old.factors && (rules_of(trees, k) & OPERATOR_ALONE))
                continue;
            *APPEND(products->items, products->count) =
                (SpeciesNode){old.order + branch->order,
                              base,
                              k,
                              -1,
                              old.factors + 1,
                              repeats,
                              old.colours | branch->colours,
                              old.vanishes || branch->vanishes,
                              old.density * branch->density,
                              .symmetry = old.symmetry * branch->symmetry * repeats};
        }
    }
}

/* Makes the products below `order`. False beyond the limit. An operator that does not integrate is
   forked, so it needs only products of smaller branches. */
static bool trees_init(SpeciesTrees *trees, const Species *species, int order) {
    *trees = (SpeciesTrees){.species = species};
    SpeciesNodes *products = &trees->products, *branches = &trees->branches;
    *APPEND(products->items, products->count) =
        (SpeciesNode){0, -1, -1, -1, .density = 1, .symmetry = 1};
    products->start[1] = 1;
    for (int n = 1; n < order; n++) {
        if (n == LIMIT_VERTICES || products->count > LIMIT_STORED_CONDITIONS / 2)
            return false;
        add_branches(trees, n, true);
        for (int k = 1; k < n; k++)
            add_products(trees, n - k, branches->start[k], branches->start[k + 1]);
        add_branches(trees, n, false);
        add_products(trees, 0, branches->start[n], branches->count);
        products->start[n + 1] = products->count;
        branches->start[n + 1] = branches->count;
    }
    return true;
}

static StageValues values_new(const Species *species, int terms) {
    return (StageValues){species->rows, terms, vector_new(species->rows * terms, species->ring)};
}

static void values_free(StageValues *values, const Species *species) {
    if (values->entries)
        vector_free(values->entries, values->rows * values->terms, species->ring);
    *values = (StageValues){0};
}

static void trees_clear(SpeciesTrees *trees) {
    for (int k = 0; k < trees->products.count; k++)
        values_free(&trees->products.items[k].values, trees->species);
    for (int k = 0; k < trees->branches.count; k++)
        values_free(&trees->branches.items[k].values, trees->species);
    free(trees->products.items);
    free(trees->branches.items);
}

static int used_terms(const Number *polynomial, int terms, const Ring *ring) {
    while (terms > 0 && number_is_zero(&polynomial[terms - 1], ring))
        terms--;
    return terms;
}

static int most_terms(const StageValues *values, const Ring *ring) {
    int most = 1;
    for (int i = 0; i < values->rows && most < values->terms; i++)
        most = FLINT_MAX(most, used_terms(stage_value(values, i), values->terms, ring));
    return most;
}

static StageValues multiply(const StageValues *x, const StageValues *y, const Species *species) {
    const Ring *ring = species->ring;
    StageValues out =
        values_new(species, species->complex ? 2 : most_terms(x, ring) + most_terms(y, ring) - 1);
    for (int i = 0; i < out.rows; i++) {
        const Number *p = stage_value(x, i), *q = stage_value(y, i);
        int m = used_terms(p, x->terms, ring), n = used_terms(q, y->terms, ring);
        for (int k = 0; k < m * n; k++)
            if (species->complex && k / n + k % n == 2)
                number_submul(stage_value(&out, i), &p[1], &q[1], ring);
            else
                number_addmul(stage_value(&out, i) + k / n + k % n, &p[k / n], &q[k % n], ring);
    }
    return out;
}

static StageValues apply(const Species *species, int index, const StageValues *in, bool only_last) {
    int terms = species->degree ? FLINT_MAX(in->terms, species->degree) + 1 : in->terms;
    StageValues out = values_new(species, terms);
    species->apply(&out, species, index, in, only_last);
    return out;
}

static const StageValues *product_values(SpeciesTrees *trees, int product) {
    const Species *species = trees->species;
    SpeciesNode *node = &trees->products.items[product];
    if (!node->values.entries && !node->factors) {
        node->values = values_new(species, 1 + species->complex);
        for (int i = 0; i < species->rows; i++)
            number_set_si(stage_value(&node->values, i), 1, species->ring);
    } else if (!node->values.entries) {
        SpeciesNode *branch = &trees->branches.items[node->branch];
        if (!branch->values.entries)
            branch->values =
                apply(species, branch->index, product_values(trees, branch->base), false);
        if (node->factors == 1)
            return &branch->values;
        node->values = multiply(product_values(trees, node->base), &branch->values, species);
    }
    return &node->values;
}

/* A letter holds a vertex's operator and its number of children. The vertices are in preorder. */
enum { LETTER_CHILDREN = 32 };

static int *write_letters(int *out, const SpeciesTrees *trees, int index, int product) {
    const SpeciesNode *node = &trees->products.items[product];
    *out++ = index * LETTER_CHILDREN + node->factors;
    for (; node->factors; node = &trees->products.items[node->base]) {
        const SpeciesNode *branch = &trees->branches.items[node->branch];
        out = write_letters(out, trees, branch->index, branch->base);
    }
    return out;
}

static bool visit_root(SpeciesTrees *trees, int order, int index, int product,
                       ConditionVisitor visit, void *state) {
    const Species *species = trees->species;
    SpeciesNode root = branch_of(trees, index, product);
    FamilyCondition condition = {order,
                                 {0},
                                 {!root.vanishes, root.density},
                                 (root.colours & (root.colours - 1)) != 0,
                                 root.symmetry,
                                 .embedded = species->embedded,
                                 .variant = species->variant};
    write_letters(condition.letters, trees, index, product);
    StageValues values = apply(species, index, product_values(trees, product), true);
    Number *residual = stage_value(&values, values.rows - 1);
    number_add_fraction(residual, -condition.right.numerator, root.density, species->ring);
    bool proceed = visit(state, &condition, residual);
    condition.imaginary = true;
    condition.right.numerator = 0;
    proceed = proceed && (!species->complex || visit(state, &condition, residual + 1));
    values_free(&values, species);
    return proceed;
}

/* Without a visitor, it only counts. Returns -1 if the visitor stops it, or beyond the limit. */
static int walk_roots(const Species *species, int order, ConditionVisitor visit, void *state) {
    SpeciesTrees trees;
    int count = trees_init(&trees, species, order) ? 0 : -1;
    for (int product = 0; product < trees.products.count && count >= 0; product++) {
        SpeciesNode *node = &trees.products.items[product];
        for (int index = 0; species->roots >> index && count >= 0; index++) {
            const TreeOperator *root = &species->operators[index];
            if ((species->roots >> index & 1) && accepts(&trees, index, product) &&
                node->order + root->integrals + ((root->rules & OPERATOR_LATE) != 0) == order)
                count = !visit || visit_root(&trees, order, index, product, visit, state)
                            ? count + 1
                            : -1;
        }
        if (node->order == order - 1 && node->factors == 1) /* nothing larger needs these */
            values_free(&trees.branches.items[node->branch].values, species);
        if (node->order == order - 1)
            values_free(&node->values, species);
    }
    trees_clear(&trees);
    return count;
}

bool species_visit(const Species *species, int order, ConditionVisitor visit, void *state) {
    return walk_roots(species, order, visit, state) >= 0;
}

double species_count(const Species *species, int order) {
    int count = walk_roots(species, order, NULL, NULL);
    return count < 0 ? LIMIT_CONDITIONS + 1.0 : count * (1 + species->complex);
}

static const int *skip_tree(const int *letters) {
    for (int open = 1; open > 0; letters++)
        open += *letters % LETTER_CHILDREN - 1;
    return letters;
}

/* Equal children stand side by side, and become a power. */
static void print_children(Text *out, const int *letters, const TreeOperator *operators) {
    int count = *letters++ % LETTER_CHILDREN;
    text_append(out, count ? "·" : "·1");
    bool several = false;
    for (int k = 0, power = 1; k < count; k += power) {
        size_t length = (size_t)(skip_tree(letters) - letters);
        for (power = 1;
             k + power < count && !memcmp(letters, letters + power * length, length * sizeof(int));)
            power++;
        const TreeOperator *child = &operators[*letters / LETTER_CHILDREN];
        bool leaf = child->rules & OPERATOR_LEAF, bracket = count > 1 && !leaf;
        several |= power < count;
        text_printf(out, "%s%s%s", k ? "×" : several ? "(" : "", bracket ? "(" : "", child->name);
        if (!leaf)
            print_children(out, letters, operators);
        text_append(out, bracket ? ")" : "");
        if (power > 1)
            text_printf(out, "^%d", power);
        letters += power * length;
    }
    text_append(out, several ? ")" : "");
}

void species_print(Text *out, const FamilyCondition *condition, const TreeOperator *operators) {
    const TreeOperator *root = &operators[condition->letters[0] / LETTER_CHILDREN];
    text_append(out, condition->imaginary ? "Im " : "");
    text_append(out, condition->embedded ? root->embedded : root->weights);
    if (!(root->rules & OPERATOR_LEAF))
        print_children(out, condition->letters, operators);
}

void stage_values_add(StageValues *out, int row, Matrix A, const StageValues *in, int column,
                      const Ring *ring) {
    for (int j = 0; j < A.columns; j++)
        for (int i = 0; i < A.rows && !number_is_zero(stage_value(in, column + j), ring); i++)
            if (!number_is_zero(matrix_at(&A, i, j), ring))
                number_addmul(stage_value(out, row + i), matrix_at(&A, i, j),
                              stage_value(in, column + j), ring);
}

/* Column j of each block is the operator's value on unit vector j. */
static void assemble_column(Method *method, const Species *species, const SpeciesPart *parts, int m,
                            int j) {
    StageValues unit = values_new(species, 1);
    number_set_si(stage_value(&unit, parts[m].first + j), 1, species->ring);
    StageValues column = apply(species, parts[m].index, &unit, species->embedded);
    Partition *part = &method->partitions[m];
    number_set(&(species->embedded ? part->bhat : part->b)[j],
               stage_value(&column, column.rows - 1), species->ring);
    for (int q = 0; q < method->count && !species->embedded; q++)
        for (int i = 0; i < parts[q].stages; i++)
            number_set(matrix_at(method_block(method, q, m), i, j),
                       stage_value(&column, parts[q].first + i), species->ring);
    values_free(&column, species);
    values_free(&unit, species);
}

Method *species_assemble(const Tableau *tableau, const Species *species, const Species *embedded,
                         const SpeciesPart *parts, int count) {
    Method *method = method_new(tableau, count, false);
    for (int q = 0; q < count; q++) {
        Partition *part = &method->partitions[q];
        part->stages = parts[q].stages;
        part->b = vector_new(part->stages, method->ring);
        part->bhat = embedded ? vector_new(part->stages, method->ring) : NULL;
        if (count > 1)
            snprintf(part->subscript, sizeof part->subscript, "{%d}", (q + 1) % 1000);
    }
    for (int k = 0; k < count * count; k++) {
        char name[BLOCK_NAME_SIZE];
        family_matrix_name(name, &FAMILY_GARK, k / count + 1, k % count + 1);
        method_add_coupling(method, k / count, k % count,
                            k / count == k % count ? parts[k / count].name : name);
    }
    for (int m = 0; m < count; m++)
        for (int j = 0; j < parts[m].stages; j++) {
            assemble_column(method, species, parts, m, j);
            if (embedded)
                assemble_column(method, embedded, parts, m, j);
        }
    return method;
}
