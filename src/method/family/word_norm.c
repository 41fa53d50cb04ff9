/* The error norm of a splitting on the coloured trees, from the residuals of its words.

   A tree's residual is the sum of those of its words. Its words are the orders in which its
   vertices can be listed with each after its children: the shuffles of the children's words, and
   then the root's colour. So the residuals form a linear functional. It is applied to one small
   child at a time, which leaves a functional on shorter words that many trees share. Only the words
   of trees up to half the size are stored. The residuals have no large part that cancels, so
   doubles suffice. */
#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "method/family/flows.h"

/* A word is a number in base N, with its last letter as the lowest digit. */
typedef struct {
    int word;
    double count;
} WordTerm;

/* A tree; or a forest, in which the last tree has the index `last`, and occurs `repeats` times. */
typedef struct {
    WordTerm *terms;
    int term_count, size, last, repeats;
    double symmetry;
} WordSum;

typedef struct {
    int colours, stored; /* the size of the largest trees that are stored */
    int powers[LIMIT_VERTICES + 1];
    WordSum *trees, *forests;
    int tree_count, forest_count, start[LIMIT_VERTICES + 2]; /* of the trees of each size */
} WordTrees;

typedef struct {
    const WordTrees *trees;
    double *table;
    const double *functional;
    int width;
} Unshuffle;

/* Adds the functional at each shuffle of u and v to table[u][v]. Each has so many letters left. */
static void unshuffle(const Unshuffle *state, int word, int u, int v, int u_left, int v_left) {
    const WordTrees *trees = state->trees;
    if (!u_left || !v_left) {
        int count = trees->powers[u_left + v_left];
        const double *from = state->functional + word * count;
        double *to =
            state->table + u * trees->powers[u_left] * state->width + v * trees->powers[v_left];
        for (int k = 0; k < count; k++)
            to[u_left ? k * state->width : k] += from[k];
        return;
    }
    for (int letter = 0, n = trees->colours; letter < n; letter++) {
        unshuffle(state, word * n + letter, u * n + letter, v, u_left - 1, v_left);
        unshuffle(state, word * n + letter, u, v * n + letter, u_left, v_left - 1);
    }
}

/* Adds `count` at each shuffle of u and v, of m and n letters, that is followed by the word `end`.
 */
static void shuffle(double *sum, const WordTrees *trees, const int words[2], const int lengths[2],
                    WordTerm end, int end_length) {
    if (!lengths[0] && !lengths[1])
        sum[end.word] += end.count;
    for (int k = 0; k < 2; k++) {
        int rest[2] = {words[0], words[1]}, left[2] = {lengths[0], lengths[1]};
        if (!left[k]--)
            continue;
        rest[k] /= trees->colours;
        WordTerm longer = {end.word + words[k] % trees->colours * trees->powers[end_length],
                           end.count};
        shuffle(sum, trees, rest, left, longer, end_length + 1);
    }
}

static void add_forest(WordTrees *trees, int base, int index) {
    WordSum old = trees->forests[base], tree = trees->trees[index];
    WordSum out = {.size = old.size + tree.size,
                   .last = index,
                   .repeats = old.last == index ? old.repeats + 1 : 1};
    out.symmetry = old.symmetry * tree.symmetry * out.repeats;
    double *sum = NEW(double, trees->powers[out.size]);
    for (const WordTerm *x = old.terms; x < old.terms + old.term_count; x++)
        for (const WordTerm *y = tree.terms; y < tree.terms + tree.term_count; y++)
            shuffle(sum, trees, (int[]){x->word, y->word}, (int[]){old.size, tree.size},
                    (WordTerm){0, x->count * y->count}, 0);
    for (int word = 0; word < trees->powers[out.size]; word++)
        if (sum[word] > 0)
            *APPEND(out.terms, out.term_count) = (WordTerm){word, sum[word]};
    *APPEND(trees->forests, trees->forest_count) = out;
    free(sum);
}

static void add_tree(WordTrees *trees, const WordSum *forest, int colour) {
    WordSum *tree = APPEND(trees->trees, trees->tree_count);
    *tree = *forest;
    tree->size++;
    tree->terms = memory_copy(forest->terms, (size_t)forest->term_count * sizeof(WordTerm));
    for (int k = 0; k < tree->term_count; k++)
        tree->terms[k].word = tree->terms[k].word * trees->colours + colour;
}

static void trees_init(WordTrees *trees, int colours, int order) {
    *trees = (WordTrees){colours, order / 2, .powers = {1}};
    for (int k = 1; k <= order; k++)
        trees->powers[k] = trees->powers[k - 1] * colours;
    *APPEND(trees->forests, trees->forest_count) =
        (WordSum){memory_copy(&(WordTerm){0, 1}, sizeof(WordTerm)), 1, 0, -1, 0, 1};
    for (int size = 1, first = 0; size <= trees->stored; size++) {
        int forests = trees->forest_count;
        for (int k = first * colours; k < forests * colours; k++)
            add_tree(trees, &trees->forests[k / colours], k % colours);
        trees->start[size + 1] = trees->tree_count;
        first = forests;
        for (int base = 0; base < forests && size < trees->stored; base++) {
            const int *range = &trees->start[size - trees->forests[base].size];
            for (int k = FLINT_MAX(range[0], trees->forests[base].last); k < range[1]; k++)
                add_forest(trees, base, k);
        }
    }
}

static void trees_clear(WordTrees *trees) {
    for (int k = 0; k < trees->tree_count; k++)
        free(trees->trees[k].terms);
    for (int k = 0; k < trees->forest_count; k++)
        free(trees->forests[k].terms);
    free(trees->trees);
    free(trees->forests);
}

static double sum_over_forests(const WordTrees *trees, const double *functional, int size, int last,
                               int repeats);

/* The sum of (residual/sigma)^2 over the trees of one size. A stored tree must be `last` or a later
   one, where `last` already has so many repeats. */
static double sum_over_trees(const WordTrees *trees, const double *functional, int size, int last,
                             int repeats) {
    double total = 0;
    if (size <= trees->stored) {
        for (int k = FLINT_MAX(last, trees->start[size]); k < trees->start[size + 1]; k++) {
            assert(k >= 0 && k < trees->tree_count);
            const WordSum *tree = &trees->trees[k];
            double sum = 0;
            for (const WordTerm *term = tree->terms; term < tree->terms + tree->term_count; term++)
                sum += term->count * functional[term->word];
            sum /= tree->symmetry * (k == last ? repeats + 1 : 1);
            total += sum * sum;
        }
        return total;
    }
    double *below = NEW(double, trees->powers[size - 1]);
    for (int colour = 0; colour < trees->colours; colour++) {
        for (int word = 0; word < trees->powers[size - 1]; word++)
            below[word] = functional[word * trees->colours + colour];
        total += size > 1 ? sum_over_forests(trees, below, size - 1, -1, 0) : below[0] * below[0];
    }
    free(below);
    return total;
}

/* The same over the forests, whose trees are taken in ascending order. */
static double sum_over_forests(const WordTrees *trees, const double *functional, int size, int last,
                               int repeats) {
    double total = sum_over_trees(trees, functional, size, last, repeats);
    for (int small = last < 0 ? 1 : trees->trees[last].size; 2 * small <= size; small++) {
        int width = trees->powers[size - small];
        double *table = NEW(double, trees->powers[size] + width),
               *rest = table + trees->powers[size];
        unshuffle(&(Unshuffle){trees, table, functional, width}, 0, 0, 0, small, size - small);
        for (int k = FLINT_MAX(last, trees->start[small]); k < trees->start[small + 1]; k++) {
            const WordSum *tree = &trees->trees[k];
            int count = k == last ? repeats + 1 : 1;
            memset(rest, 0, (size_t)width * sizeof *rest);
            for (const WordTerm *term = tree->terms; term < tree->terms + tree->term_count; term++)
                for (int v = 0; v < width; v++)
                    rest[v] += term->count * table[term->word * width + v];
            total += sum_over_forests(trees, rest, size - small, k, count) /
                     (tree->symmetry * count * tree->symmetry * count);
        }
        free(table);
    }
    return total;
}

typedef struct {
    WideFloat *items;
    int count;
} WordResiduals;

static bool keep_residual(void *state, const FamilyCondition *word, const Number *residual) {
    (void)word;
    WordResiduals *list = state;
    *APPEND(list->items, list->count) = ball_midpoint(&residual->ball);
    return true;
}

/* Of the real or the imaginary parts, which stand `stride` apart. They are scaled into the range of
   a double. */
static WideFloat squared_norm(const WideFloat *residuals, int stride, int colours, int order) {
    WordTrees trees;
    trees_init(&trees, colours, order);
    WideFloat largest = wide(0);
    double *functional = NEW(double, trees.powers[order]), sum = 0;
    for (int k = 0; k < trees.powers[order]; k++)
        largest = wide_max(largest, wide_abs(residuals[k * stride]));
    for (int k = 0; k < trees.powers[order] && wide_is_positive(largest); k++)
        functional[k] = wide_get_d(wide_div(residuals[k * stride], largest));
    if (wide_is_positive(largest))
        sum = sum_over_trees(&trees, functional, order, -1, 0);
    free(functional);
    trees_clear(&trees);
    return wide_mul_d(wide_mul(largest, largest), sum);
}

/* There are fewer than (2.7 N + 0.3)^n/n^1.5 coloured trees. */
bool words_norm(WideFloat squares[2], const Tableau *tableau, int order) {
    int colours = tableau->partitions, parts = 1 + tableau_has_role(tableau, ROLE_IMAGINARY);
    if (order > LIMIT_VERTICES ||
        pow(colours, order) * tableau->entry_count > LIMIT_ORDER_WORK / 40 ||
        pow(2.7 * colours + 0.3, order) / pow(order, 1.5) > LIMIT_ORDER_WORK / 4)
        return false;
    WordResiduals list = {0};
    words_visit_all(tableau, order, keep_residual, &list);
    int words = list.count / parts;
    squares[0] = squares[1] = wide(0);
    for (int part = 0; part < parts; part++) {
        squares[0] = wide_add(squares[0], squared_norm(list.items + part, parts, colours, order));
        for (int colour = 0; colour < colours; colour++) {
            int word = colour ? colour * ((words - 1) / (colours - 1)) : 0;
            squares[1] =
                wide_add(squares[1], squared_norm(list.items + word * parts + part, 1, 1, order));
        }
    }
    free(list.items);
    return true;
}
