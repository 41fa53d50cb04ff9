/* libgark: the order, properties and stability of Runge-Kutta and GARK tableaux.

   Build with `pkg-config --cflags --libs gark`, as C99 or later or as C++.

   A function that can fail returns NULL. If its last argument is not NULL, it then stores there an
   error, which the caller frees; on success it stores NULL. Nothing is printed. Objects never
   change once made, so threads may share them. Each _free function accepts NULL; no other function
   accepts it for an object.

   A function that computes does so on a thread of its own, and waits for it. So the caller's stack
   may be small. Its locale, its floating-point traps, rounding mode and flags, and its settings of
   MPFR and FLINT have no effect and do not change.

   Strings that are returned are valid UTF-8. In a text that is given, a byte that is not UTF-8 is
   read as Windows-1252. */
#ifndef GARK_H
#define GARK_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct gark_tableau gark_tableau;
typedef struct gark_result gark_result;
typedef struct gark_error gark_error;

const char *gark_version(void);

/* Errors. The message has the form "file:line:column: cause", and lasts as long as the error. */

const char *gark_error_message(const gark_error *error);
int gark_error_line(const gark_error *error); /* from 1; 0 if the error has no line */
void gark_error_free(gark_error *error);

/* Reading. */

/* Any notation that garkcheck reads: see gark-tableau(5). */
gark_tableau *gark_read_text(const char *text, gark_error **error);

/* A path; or, if there is no such file, the name of a method in the catalogue. That is the folder
   that the variable GARK_CATALOGUE names, or else the one installed with the library.

   The path "-" reads all of standard input (descriptor 0). For a file of that name, use "./-". */
gark_tableau *gark_read_file(const char *path, gark_error **error);

/* A Runge-Kutta method. A has stages * stages entries, row after row; bhat and c may be NULL.

   A multiple of 2^-20 below 2^16, such as 0.5 or 3, counts as exact. Any other double counts as
   rounded to 16 digits, even if fewer were typed: 0.435867 is not taken as 0.43586652150845900. */
gark_tableau *gark_from_butcher(int stages, const double *A, const double *b, const double *bhat,
                                const double *c, gark_error **error);

typedef struct {
    const char *name;     /* as in a tableau file: "AI", "A{1}", "A{1,2}", "b", "bhat{2}", ... */
    int rows, columns;    /* a vector is one row */
    const double *values; /* row after row; exact or rounded as in gark_from_butcher */
} gark_block;

/* A method of any structure. `lines` are the other lines of its tableau file, such as
   "structure = adi\norder = 3\nrequire a-stable", or NULL. */
gark_tableau *gark_from_blocks(const char *lines, const gark_block *blocks, int count,
                               gark_error **error);

/* A running solver. The same types stand in the file that `garkcheck --probe c` writes. */
#ifndef GARK_SYSTEM_DEFINED
#define GARK_SYSTEM_DEFINED
/* y' = f(t, y) with n components, or the sum of such an f for each partition. Partitions count from
   0. The Jacobian is stored row after row; dfdy or dfdt may be NULL. */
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

/* The method that a step function computes. It is called on many small systems, each of which it
   must solve afresh, in one step with no error control. These calls, and the arithmetic of the
   systems, run on the caller's thread and in its floating-point environment. `lines` are claims,
   such as "order = 4", or NULL. Fails if the step has no order. For a step that is not explicit,
   gark_check finds only the orders and the error norm. */
gark_tableau *gark_from_step(const char *lines, gark_step *step, void *context, int partitions,
                             gark_error **error);

void gark_tableau_free(gark_tableau *tableau);

/* Checking. A claim that fails is a result, not an error. */

enum {
    GARK_CHECK_ONLY_ORDER = 1 /* skip the properties and stability, unless a claim needs them */
};

/* `flags` is 0 or a sum of the above. The result does not depend on the tableau's lifetime. */
gark_result *gark_check(const gark_tableau *tableau, unsigned flags, gark_error **error);
void gark_result_free(gark_result *result);

/* The order for y' = f(t, y), with the given nodes c; the order for y' = f(y); and the order of
   bhat, or -1 if there is none. */
int gark_order(const gark_result *result);
int gark_order_autonomous(const gark_result *result);
int gark_embedded_order(const gark_result *result);

double gark_max_residual(const gark_result *result); /* the largest that was accepted */
double gark_error_norm(const gark_result *result);   /* the principal one; NaN if not computed */

/* Where an ADI method leaves N open, all but the orders are for two partitions. Stability is for
   equal z in all of them, and z0 = 0 in a partition 0. Later versions may add to this list, at its
   end. */
typedef enum {
    GARK_CLAIMS_HOLD,      /* every `order` and `require` line; true if there are none */
    GARK_EXACT,            /* the order was shown in exact arithmetic, not within a tolerance */
    GARK_ORDER_IS_DECIDED, /* otherwise a limit ended the test; the order may be higher */
    GARK_INTERNALLY_CONSISTENT,
    GARK_STIFFLY_ACCURATE,
    GARK_IMIM, /* the stages can be solved one at a time */
    GARK_A_STABLE,
    GARK_L_STABLE,
    GARK_STABILITY_IS_PROVED, /* otherwise the last two were decided within a tolerance */
    GARK_PARTIAL              /* only a part of the method in the text was read and checked */
} gark_property;

/* 1 if it is known to hold; 0 if it does not, or was not computed. */
int gark_holds(const gark_result *result, gark_property property);

/* 1 if it was computed, whether it holds or not. */
int gark_knows(const gark_result *result, gark_property property);

/* A warning reports a possible problem that no claim covers, such as unread input or lost digits.
   garkcheck(1) lists the codes. A strict test requires that there are none. `index` counts from 0;
   if it is out of range, the result is NULL or 0. The strings last as long as the result. */
int gark_warning_count(const gark_result *result);
const char *gark_warning_code(const gark_result *result, int index);
const char *gark_warning_text(const gark_result *result, int index);
int gark_warning_line(const gark_result *result, int index); /* from 1; 0 if it has no line */

/* What garkcheck prints, without and with --json. Both last as long as the result.
   The report names the likely typo when a claim fails. */
const char *gark_report(const gark_result *result);
const char *gark_json(const gark_result *result);

#ifdef __cplusplus
}
#endif

#endif
