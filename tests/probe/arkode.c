/* Probes SUNDIALS. Usage: arkode erk|imex ORDER */
#include <arkode/arkode_arkstep.h>
#include <arkode/arkode_erkstep.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>

#include "gark_probe.h"

static SUNContext context;

static int first(double t, N_Vector y, N_Vector slope, void *data) {
    const gark_system *system = data;
    system->f(system, 0, t, N_VGetArrayPointer(y), N_VGetArrayPointer(slope));
    return 0;
}

static int second(double t, N_Vector y, N_Vector slope, void *data) {
    const gark_system *system = data;
    system->f(system, 1, t, N_VGetArrayPointer(y), N_VGetArrayPointer(slope));
    return 0;
}

static int erk_step(const gark_system *system, double t, double h, double *y, double *error,
                    void *order) {
    *error = NAN; /* there is no estimate */
    N_Vector x = N_VMake_Serial(system->n, y, context);
    void *memory = ERKStepCreate(first, t, x, context);
    ERKStepSetUserData(memory, (void *)system);
    ERKStepSetOrder(memory, *(int *)order);
    ERKStepSetFixedStep(memory, h);
    int status = ERKStepEvolve(memory, t + h, x, &t, ARK_ONE_STEP);
    ERKStepFree(&memory);
    N_VDestroy(x);
    return status < 0 ? status : 0;
}

/* Partition 1 is explicit. The Newton iteration uses difference quotients. */
static int imex_step(const gark_system *system, double t, double h, double *y, double *error,
                     void *order) {
    *error = NAN; /* there is no estimate */
    N_Vector x = N_VMake_Serial(system->n, y, context);
    SUNMatrix matrix = SUNDenseMatrix(system->n, system->n, context);
    SUNLinearSolver solver = SUNLinSol_Dense(x, matrix, context);
    void *memory = ARKStepCreate(first, second, t, x, context);
    ARKStepSetUserData(memory, (void *)system);
    ARKStepSetOrder(memory, *(int *)order);
    ARKStepSetFixedStep(memory, h);
    ARKStepSetLinearSolver(memory, solver, matrix);
    ARKStepSStolerances(memory, 1e-12, 1e-14);
    ARKStepSetMaxNonlinIters(memory, 50);
    ARKStepSetNonlinRDiv(memory, 1e10);
    int status = ARKStepEvolve(memory, t + h, x, &t, ARK_ONE_STEP);
    ARKStepFree(&memory);
    SUNLinSolFree(solver);
    SUNMatDestroy(matrix);
    N_VDestroy(x);
    return status < 0 ? status : 0;
}

int main(int argc, char **argv) {
    if (argc < 3 || SUNContext_Create(0, &context))
        return 2;
    int order = (int)strtol(argv[2], NULL, 10), imex = strcmp(argv[1], "imex") == 0;
    int status = gark_probe(stdout, imex ? imex_step : erk_step, &order, 1 + imex);
    SUNContext_Free(&context);
    return status != 0;
}
