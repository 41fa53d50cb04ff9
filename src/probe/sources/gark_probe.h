/* Measures one step of an ODE solver for garkcheck. Save this file as gark_probe.h, and compile as
   C99 or C++:

       #include "gark_probe.h"

       static int step(const gark_system *system, double t, double h, double *y, double *error,
                       void *context) {
           return my_solver(system, t, h, y);      // which calls system->f(system, 0, t, y, slope)
       }

       int main(void) {
           return gark_probe(stdout, step, NULL, 1);      // ./a.out | garkcheck -
       }

   The last argument is N for y' = f1 + ... + fN. The length system->n of y changes from call to
   call. Turn off the control of the step size. */
#ifndef GARK_PROBE_H
#define GARK_PROBE_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef GARK_SYSTEM_DEFINED
#define GARK_SYSTEM_DEFINED
/* Partitions count from 0. The Jacobian is stored row after row; dfdy or dfdt may be NULL. */
typedef struct gark_system gark_system;
struct gark_system {
    int n;
    void (*f)(const gark_system *system, int partition, double t, const double *y, double *slope);
    void (*jacobian)(const gark_system *system, int partition, double t, const double *y,
                     double *dfdy, double *dfdt);
};

/* Advances y from t to t + h, and returns 0. It may store its error estimate in `error`. */
typedef int gark_step(const gark_system *system, double t, double h, double *y, double *error,
                      void *context);
#endif

enum { GARK_VERTICES = 11, GARK_STAGES = 100, GARK_TIMES = 1000 };

/* A colour is a partition, from 1, or 0 for a leaf of explicit time. */
typedef struct {
    int size, timed;
    int last; /* the index of the last branch that was grafted on the root */
    int parents[GARK_VERTICES], colours[GARK_VERTICES];
} gark_tree;

/* y[v]' is the product of y[u] over the children u of the vertex v, so one step returns the tree's
   elementary weight. The last component is the sum of the others: a B-series keeps that. Without a
   tree, the k-th call of f returns the k-th unit vector, which shows the tableau. */
typedef struct {
    gark_system system;
    FILE *out;
    gark_step *step;
    void *context;
    const gark_tree *tree;
    int setting, sizes[GARK_VERTICES];
    double t, h, unit, offset, rate, scales[GARK_VERTICES];
    double y[GARK_STAGES + 1], error[GARK_STAGES + 1], times[GARK_TIMES];
    int calls, time_count, first_calls, first_times[2], trees;
    long all_calls;
    int implicit, done, failed;
} gark_trial;

static void gark_print(const gark_trial *trial, const double *y) {
    for (int k = 0; k < trial->system.n; k++)
        fprintf(trial->out, " %.17g", y[k] / trial->unit);
    fputs("\n", trial->out);
}

/* The right side of vertex v, or its derivative by the child `derived`. */
static double gark_product(const gark_trial *trial, int partition, double t, const double *y, int v,
                           int derived) {
    const gark_tree *tree = trial->tree;
    double product = tree->colours[v] == partition + 1 ? trial->sizes[v] * trial->scales[v] : 0;
    for (int u = v + 1; u < tree->size; u++)
        if (tree->parents[u] == v && tree->colours[u])
            product *=
                u == derived ? 1 / trial->scales[u] : y[u] / trial->scales[u] - trial->offset;
        else if (tree->parents[u] == v)
            product *= (u == derived ? 1 : t - trial->t) / trial->h;
    return product / trial->h;
}

static void gark_slope(const gark_system *system, int partition, double t, const double *y,
                       double *slope) {
    gark_trial *trial = (gark_trial *)system;
    int last = system->n - 1, call = trial->calls++, known = 0;
    while (known < trial->time_count && trial->times[known] != t)
        known++;
    if (known == trial->time_count && known < GARK_TIMES)
        trial->times[trial->time_count++] = t;
    if (!trial->tree && call <= last) {
        fprintf(trial->out, "probe stage %d %d %.17g", trial->setting + 1, partition + 1,
                (t - trial->t) / trial->h);
        gark_print(trial, y);
    }
    double sum = trial->rate * y[last];
    for (int v = 0; v < last; v++) {
        sum -= trial->rate * y[v];
        slope[v] = trial->tree ? gark_product(trial, partition, t, y, v, 0)
                               : (v == call) * trial->unit / trial->h;
        sum += slope[v];
    }
    slope[last] = trial->tree ? sum : 0;
}

static void gark_jacobian(const gark_system *system, int partition, double t, const double *y,
                          double *dfdy, double *dfdt) {
    gark_trial *trial = (gark_trial *)system;
    int n = system->n;
    trial->implicit = 1;
    for (int k = 0; dfdy && k < n * n; k++)
        dfdy[k] = k < n * (n - 1) ? 0 : k < n * n - 1 ? -trial->rate : trial->rate;
    for (int k = 0; dfdt && k < n; k++)
        dfdt[k] = 0;
    for (int u = 1; trial->tree && u < n - 1; u++) {
        int rows[2] = {trial->tree->parents[u], n - 1};
        double entry = gark_product(trial, partition, t, y, rows[0], u);
        for (int k = 0; k < 2; k++)
            if (trial->tree->colours[u] && dfdy)
                dfdy[rows[k] * n + u] += entry;
            else if (!trial->tree->colours[u] && dfdt)
                dfdt[rows[k]] += entry;
    }
}

/* Takes one step on the system of a tree, or else on the unit vectors. */
static void gark_run(gark_trial *trial, const gark_tree *tree, int setting) {
    int last = tree ? tree->size : trial->first_calls;
    trial->system.n = last + 1;
    trial->tree = tree;
    trial->setting = setting;
    trial->t = setting ? 0.7 : 1;
    trial->h = setting ? 0.3 : 0.5;
    trial->unit = setting ? -0.001 : 1;
    trial->offset = setting ? 0.7 : 0;
    trial->rate = setting ? 0.3 : 0;
    trial->calls = trial->time_count = 0;
    for (int v = 0; v <= last; v++) {
        trial->y[v] = !tree && v == last ? trial->unit : 0;
        trial->error[v] = NAN;
    }
    for (int v = last - 1; tree && v >= 0; v--) {
        trial->sizes[v] = 1;
        for (int u = v + 1; u < last; u++)
            trial->sizes[v] += tree->parents[u] == v ? trial->sizes[u] : 0;
        trial->scales[v] = trial->unit / (1 << trial->sizes[v]);
        trial->y[v] = trial->offset * trial->scales[v];
        trial->y[last] += trial->y[v];
    }
    if (!trial->failed)
        trial->failed =
            trial->step(&trial->system, trial->t, trial->h, trial->y, trial->error, trial->context);
}

static void gark_measure_tree(gark_trial *trial, const gark_tree *tree) {
    double numbers[2][5];
    for (int setting = 0; setting < 2; setting++) {
        gark_run(trial, tree, setting);
        double weight = trial->y[0] / trial->scales[0] - trial->offset,
               drift = trial->y[tree->size];
        for (int v = 0; v < tree->size; v++)
            drift -= trial->y[v];
        const double found[5] = {(double)trial->calls, (double)trial->time_count, weight,
                                 trial->error[0] / trial->scales[0], drift / trial->unit};
        memcpy(numbers[setting], found, sizeof found);
        if (!trial->trees)
            trial->first_times[setting] = trial->time_count;
        if (!trial->trees && !setting)
            trial->first_calls = trial->calls;
        trial->all_calls += trial->calls;
        trial->implicit |= trial->calls != trial->first_calls || trial->calls > GARK_STAGES;
        trial->done |= trial->time_count != trial->first_times[setting] ||
                       (!tree->timed && !(weight >= 0.999 && weight <= 1.001));
    }
    trial->done |= ++trial->trees > 5000 || trial->all_calls > 1000000;
    fprintf(trial->out, "probe tree %d", tree->size);
    for (int v = 0; v < 2 * tree->size; v++)
        fprintf(trial->out, " %d",
                v < tree->size ? tree->parents[v] + 1 : tree->colours[v - tree->size]);
    for (int k = 0; k < 10; k++)
        fprintf(trial->out, " %.17g", numbers[k / 5][k % 5]);
    fputs("\n", trial->out);
}

/* Adds each tree of this size once: a smaller one with a branch that follows all its others.
   Returns their number with those before, and only counts them if `grown` is NULL. */
static int gark_graft(gark_tree *grown, const gark_tree *forest, int count, int size) {
    int total = count;
    for (int k = 0; k < count; k++)
        for (int j = 0; j < count && forest[j].size + forest[k].size <= size; j++) {
            gark_tree tree = forest[j];
            if (tree.size + forest[k].size < size || !tree.colours[0] || tree.last > k)
                continue;
            for (int v = 0; v < forest[k].size; v++) {
                tree.parents[tree.size + v] = v ? forest[k].parents[v] + tree.size : 0;
                tree.colours[tree.size + v] = forest[k].colours[v];
            }
            tree.size = size;
            tree.timed |= forest[k].timed;
            tree.last = k;
            if (grown)
                grown[total] = tree;
            total++;
        }
    return total;
}

/* Goes on until a condition fails, or the step is seen to be explicit. */
static void gark_measure_trees(gark_trial *trial, int partitions) {
    gark_tree *forest = NULL;
    for (int size = 1, count = 0, stop = 0; size <= GARK_VERTICES && !stop; size++) {
        int total = size > 1 ? gark_graft(NULL, forest, count, size) : partitions + 1;
        gark_tree *grown = (gark_tree *)calloc((size_t)total, sizeof *grown);
        if (!grown)
            break;
        for (int k = 0; k < (size > 1 ? count : total); k++) {
            gark_tree leaf = {1, !k, 0, {-1}, {k}};
            grown[k] = size > 1 ? forest[k] : leaf;
        }
        gark_graft(grown, forest, count, size);
        free(forest);
        forest = grown;
        for (int timed = 0; timed < 2 && !stop; timed++) {
            for (int k = count; k < total && !trial->failed; k++)
                if (forest[k].timed == timed && forest[k].colours[0])
                    gark_measure_tree(trial, &forest[k]);
            stop = trial->failed || (size >= 4 && (trial->done || !trial->implicit));
        }
        count = total;
    }
    free(forest);
}

/* Calls the step on many small systems, and writes the text that garkcheck reads. Returns 0, or the
   value of a step that failed. */
static int gark_probe(FILE *out, gark_step *step, void *context, int partitions) {
    gark_trial trial;
    memset(&trial, 0, sizeof trial);
    trial.system.f = gark_slope;
    trial.system.jacobian = gark_jacobian;
    trial.out = out;
    trial.step = step;
    trial.context = context;
    fprintf(out, "gark-probe 1 C %d\n", partitions);
    if (partitions > 0)
        gark_measure_trees(&trial, partitions);
    for (int setting = 0; setting < 2 && !trial.implicit && trial.first_calls; setting++) {
        gark_run(&trial, NULL, setting);
        fprintf(out, "probe result %d", setting + 1);
        gark_print(&trial, trial.y);
        fprintf(out, "probe estimate %d", setting + 1);
        gark_print(&trial, trial.error);
    }
    if (trial.failed)
        fprintf(out, "probe failed it returned %d\n", trial.failed);
    fputs("probe end\n", out);
    return trial.failed;
}

#endif
