/* Integrates a nonlinear, time-dependent split problem with MRIStep on the table of coupling(), and
   succeeds if the error falls at the rate RATE. The table decides which slow parts there are. */
#include <math.h>
#include <stdio.h>

#include <arkode/arkode_arkstep.h>
#include <arkode/arkode_mristep.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>

#ifndef SUN_COMM_NULL
#define SUN_COMM_NULL NULL /* before SUNDIALS 7 */
#endif

#if SUNDIALS_VERSION_MAJOR > 7 || (SUNDIALS_VERSION_MAJOR == 7 && SUNDIALS_VERSION_MINOR >= 1)
#define FAST(name) ARKode##name
#define SLOW(name) ARKode##name
#else
#define FAST(name) ARKStep##name
#define SLOW(name) MRIStep##name
#endif

#if SUNDIALS_VERSION_MAJOR > 7 || (SUNDIALS_VERSION_MAJOR == 7 && SUNDIALS_VERSION_MINOR >= 2)
#define CREATE_INNER ARKodeCreateMRIStepInnerStepper
#else
#define CREATE_INNER ARKStepCreateMRIStepInnerStepper
#endif

/* The test script defines it, from an emitted header. */
MRIStepCoupling coupling(void);

/* With y = exp(sin t), the sum of the three parts is y cos t. */
static int fast_slope(sunrealtype t, N_Vector y, N_Vector out, void *data) {
    (void)data;
    NV_Ith_S(out, 0) = -NV_Ith_S(y, 0) * exp(sin(t));
    return 0;
}

static int explicit_slope(sunrealtype t, N_Vector y, N_Vector out, void *data) {
    (void)t;
    (void)data;
    NV_Ith_S(out, 0) = NV_Ith_S(y, 0) * NV_Ith_S(y, 0);
    return 0;
}

static int implicit_slope(sunrealtype t, N_Vector y, N_Vector out, void *data) {
    (void)data;
    NV_Ith_S(out, 0) = NV_Ith_S(y, 0) * cos(t);
    return 0;
}

static int slow_slope(sunrealtype t, N_Vector y, N_Vector out, void *data) {
    (void)data;
    NV_Ith_S(out, 0) = NV_Ith_S(y, 0) * (NV_Ith_S(y, 0) + cos(t));
    return 0;
}

static void *slow_stepper(MRIStepCoupling table, N_Vector y, MRIStepInnerStepper inner,
                          SUNContext context) {
    if (!table->G)
        return MRIStepCreate(slow_slope, NULL, 0, y, inner, context);
    if (!table->W)
        return MRIStepCreate(NULL, slow_slope, 0, y, inner, context);
    return MRIStepCreate(explicit_slope, implicit_slope, 0, y, inner, context);
}

/* NAN if ARKODE fails. */
static double error_after(int steps, MRIStepCoupling table, SUNContext context) {
    N_Vector y = N_VNew_Serial(1, context);
    NV_Ith_S(y, 0) = 1;
    void *fast = ARKStepCreate(fast_slope, NULL, 0, y, context);
    MRIStepInnerStepper inner = NULL;
    int failed = FAST(SetFixedStep)(fast, 0.05 / steps) || CREATE_INNER(fast, &inner);
    void *slow = slow_stepper(table, y, inner, context);
    SUNMatrix matrix = SUNDenseMatrix(1, 1, context);
    SUNLinearSolver solver = SUNLinSol_Dense(y, matrix, context);
    sunrealtype t = 0;
    failed = failed || MRIStepSetCoupling(slow, table) || SLOW(SStolerances)(slow, 1e-12, 1e-12) ||
             SLOW(SetFixedStep)(slow, 1.0 / steps);
    if (table->G)
        failed = failed || SLOW(SetLinearSolver)(slow, solver, matrix) ||
                 SLOW(SetMaxNonlinIters)(slow, 50);
    for (int k = 0; k < steps && !failed; k++)
        failed = SLOW(Evolve)(slow, 2, y, &t, ARK_ONE_STEP) < 0;
    double error = failed ? NAN : fabs(NV_Ith_S(y, 0) - exp(sin(t)));
    SLOW(Free)(&slow);
    MRIStepInnerStepper_Free(&inner);
    FAST(Free)(&fast);
    SUNLinSolFree(solver);
    SUNMatDestroy(matrix);
    N_VDestroy(y);
    return error;
}

int main(void) {
    SUNContext context;
    if (SUNContext_Create(SUN_COMM_NULL, &context))
        return 1;
    MRIStepCoupling table = coupling();
    double rate = NAN;
    if (table && table->q == RATE)
        rate = log2(error_after(64, table, context) / error_after(128, table, context));
    MRIStepCoupling_Free(table);
    SUNContext_Free(&context);
    printf("rate %.2f\n", rate);
    return !(fabs(rate - RATE) < 0.2);
}
