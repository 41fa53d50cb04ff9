/* Probes a stepper of GSL. Usage: gsl rkf45|rk8pd|rk4imp */
#include <gsl/gsl_odeiv2.h>

#include "gark_probe.h"

static int slope(double t, const double *y, double *dydt, void *data) {
    const gark_system *system = data;
    system->f(system, 0, t, y, dydt);
    return 0;
}

static int jacobian(double t, const double *y, double *dfdy, double *dfdt, void *data) {
    const gark_system *system = data;
    system->jacobian(system, 0, t, y, dfdy, dfdt);
    return 0;
}

/* The driver only gives the tolerance of the Newton iteration. */
static int step(const gark_system *system, double t, double h, double *y, double *error,
                void *type) {
    gsl_odeiv2_system ode = {slope, jacobian, (size_t)system->n, (void *)system};
    gsl_odeiv2_driver *driver = gsl_odeiv2_driver_alloc_y_new(&ode, type, h, 1e-20, 0);
    int status = gsl_odeiv2_step_apply(driver->s, t, h, y, error, NULL, NULL, &ode);
    gsl_odeiv2_driver_free(driver);
    return status;
}

int main(int argc, char **argv) {
    const gsl_odeiv2_step_type *types[] = {gsl_odeiv2_step_rkf45, gsl_odeiv2_step_rk8pd,
                                           gsl_odeiv2_step_rk4imp};
    for (int k = 0; k < 3 && argc > 1; k++)
        if (strcmp(argv[1], types[k]->name) == 0)
            return gark_probe(stdout, step, (void *)types[k], 1);
    return 2;
}
