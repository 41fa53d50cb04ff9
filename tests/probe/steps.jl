# Heun's method with Euler's inside, a linearly implicit midpoint rule, and Euler's on two terms.
include(joinpath(pwd(), "gark_probe.jl"))
using LinearAlgebra
using .GarkProbe: probe, jacobian, dfdt

function heun(f, t, y, h)
    k1 = f(t, y)
    k2 = f(t + h, y + h * k1)
    y + h / 2 * (k1 + k2), h / 2 * (k2 - k1)
end

print(probe(heun))
print(probe((f, t, y, h) -> y + h * ((I - h / 2 * jacobian(f, t, y)) \ (f(t, y) + h / 2 * dfdt(f, t, y)))))
print(probe((f, t, y, h) -> y + h * f[1](t, y) + h * f[2](t, y), 2))
