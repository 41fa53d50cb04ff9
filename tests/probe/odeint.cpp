/* Probes four steppers of Boost.Odeint. */
#include <boost/numeric/odeint/stepper/rosenbrock4.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_cash_karp54.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_fehlberg78.hpp>

#include "gark_probe.h"

namespace odeint = boost::numeric::odeint;
namespace ublas = boost::numeric::ublas;

template <class Stepper>
static int explicit_step(const gark_system *system, double t, double h, double *y, double *error,
                         void *) {
    using State = typename Stepper::state_type;
    State x(y, y + system->n), estimate(x);
    auto f = [=](const State &at, State &slope, double time) {
        std::vector<double> in(at.begin(), at.end()), out(in);
        system->f(system, 0, time, in.data(), out.data());
        slope.assign(out.begin(), out.end());
    };
    Stepper().do_step(f, x, t, h, estimate);
    std::copy(x.begin(), x.end(), y);
    std::copy(estimate.begin(), estimate.end(), error);
    return 0;
}

static int rosenbrock_step(const gark_system *system, double t, double h, double *y, double *error,
                           void *) {
    using State = ublas::vector<double>;
    State x(system->n), estimate(system->n);
    std::copy(y, y + system->n, x.begin());
    auto f = [=](const State &at, State &slope, double time) {
        system->f(system, 0, time, &at[0], &slope[0]);
    };
    auto jacobian = [=](const State &at, ublas::matrix<double> &dfdy, double time, State &dfdt) {
        system->jacobian(system, 0, time, &at[0], &dfdy(0, 0), &dfdt[0]);
    };
    odeint::rosenbrock4<double>().do_step(std::make_pair(f, jacobian), x, t, h, estimate);
    std::copy(x.begin(), x.end(), y);
    std::copy(estimate.begin(), estimate.end(), error);
    return 0;
}

int main() {
    using Doubles = std::vector<double>;
    for (gark_step *step :
         {explicit_step<odeint::runge_kutta_cash_karp54<Doubles>>,
          explicit_step<odeint::runge_kutta_fehlberg78<Doubles>>,
          explicit_step<odeint::runge_kutta_dopri5<std::vector<float>, float>>, rosenbrock_step})
        gark_probe(stdout, step, nullptr, 1);
}
