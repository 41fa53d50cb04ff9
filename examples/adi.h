/* One step of an ADI-GARK method for y' = f{1}(t, y) + ... + f{N}(t, y). */
#ifndef ADI_H
#define ADI_H

#include <stdbool.h>
#include <string.h>

typedef struct {
    const char *name, *structure;
    int stages;
    const double *AI, *AE, *b, *c;
} Method;

/* From a header that garkcheck wrote, whose names start with m and M. */
#define METHOD(name, m, M) {name, M##_STRUCTURE, M##_STAGES, m##_AI[0], m##_AE[0], m##_b, m##_c},

typedef struct {
    int size, partitions;
    /* Solves K = f{q}(t, known + a K) for the slope K, where q counts from 0. */
    void (*slope)(double *K, const void *data, int q, double t, const double *known, double a);
    const void *data;
} Problem;

static inline void add_multiple(double *sum, double factor, const double *x, int size) {
    for (int k = 0; factor != 0 && k < size; k++)
        sum[k] += factor * x[k];
}

/* adi_step needs AI lower triangular, and AE strictly so. */
static inline bool is_solvable(const Method *method) {
    int s = method->stages;
    for (int i = 0; i < s; i++)
        for (int j = i; j < s; j++)
            if (method->AE[i * s + j] != 0 || (j > i && method->AI[i * s + j] != 0))
                return false;
    return true;
}

/* Slope n belongs to stage n / N of partition n % N, and that is the order in which they are found.
   `work` has room for 1 + stages * N vectors. */
static inline void adi_step(double *y, double *work, const Method *method, const Problem *problem,
                            double t, double h) {
    int s = method->stages, partitions = problem->partitions;
    bool parallel = strcmp(method->structure, "parallel-adi") == 0;
    size_t size = (size_t)problem->size;
    double *known = work, *slopes = work + size;
    for (int n = 0; n < s * partitions; n++) {
        int i = n / partitions, q = n % partitions;
        memset(known, 0, size * sizeof *known);
        for (int earlier = 0; earlier < n; earlier++) {
            int j = earlier / partitions, m = earlier % partitions;
            bool implicit = parallel ? m == q : m <= q;
            double a = (implicit ? method->AI : method->AE)[i * s + j];
            add_multiple(known, h * a, slopes + earlier * size, problem->size);
        }
        add_multiple(known, 1, y, problem->size);
        problem->slope(slopes + n * size, problem->data, q, t + method->c[i] * h, known,
                       h * method->AI[i * s + i]);
    }
    memset(known, 0, size * sizeof *known);
    for (int n = 0; n < s * partitions; n++)
        add_multiple(known, h * method->b[n / partitions], slopes + n * size, problem->size);
    add_multiple(y, 1, known, problem->size);
}

#endif
