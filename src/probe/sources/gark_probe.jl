# Measures one step of an ODE solver for garkcheck. Save this file as gark_probe.jl, and run
#
#     include("gark_probe.jl")
#     step(f, t, y, h) = my_solver(f, t, y, h)     # the new y, or (y, error estimate)
#     print(GarkProbe.probe(step))                 # julia my_test.jl | garkcheck -
#
# f(t, y) returns a vector. A solver that wants exact derivatives calls GarkProbe.jacobian(f, t, y)
# and GarkProbe.dfdt(f, t, y). For y' = f1 + ... + fN, call probe(step, N); f is then a vector of N
# such functions. The length of y changes from call to call. Turn off the control of the step size.
module GarkProbe

# The start, the step size, the size of y, its offset from 0, and a rate for the last component.
const SETTINGS = [(t = 1.0, h = 0.5, unit = 1.0, offset = 0.0, rate = 0.0),
                  (t = 0.7, h = 0.3, unit = -0.001, offset = 0.7, rate = 0.3)]

struct Tree
    parents::Vector{Int}  # of each vertex; that of the root is 0
    colours::Vector{Int}  # the partition of each vertex; 0 is a leaf for explicit time
    last::Int             # the index of the last branch that was grafted on the root
end

# y[v]' is the product of y[u] over the children u of the vertex v, so one step returns the tree's
# elementary weight. The last component is the sum of the others: a B-series keeps that. Without a
# tree, the k-th call of f returns the k-th unit vector, which shows the tableau.
mutable struct System
    tree::Tree
    setting::eltype(SETTINGS)
    stages::Int
    sizes::Vector{Int}
    scales::Vector{Float64}
    calls::Vector{Any}
    used_jacobian::Bool
end

function System(tree, setting, stages)
    sizes = ones(Int, length(tree.parents))
    for v in length(sizes):-1:2
        sizes[tree.parents[v]] += sizes[v]
    end
    System(tree, setting, stages, sizes, setting.unit ./ 2 .^ sizes, [], false)
end

struct Partition <: Function
    system::System
    colour::Int
end

# The right side, or the derivative of its term that has the factor `derived`.
function products(f::Partition, t, y, derived = 0)
    system, tree, s = f.system, f.system.tree, f.system.setting
    out = system.sizes .* system.scales ./ s.h .* (tree.colours .== f.colour) .* one(t * y[1])
    for v in 2:length(out)
        x, scale, offset = tree.colours[v] > 0 ? (y[v], system.scales[v], s.offset) :
                                                 (t - s.t, s.h, 0.0)
        out[tree.parents[v]] *= v == derived ? 1 / scale : x / scale - offset
    end
    out
end

function (f::Partition)(t, y)
    system, s = f.system, f.system.setting
    push!(system.calls, (f.colour, t, collect(y)))
    system.stages > 0 && return [s.unit / s.h * ((1:system.stages) .== length(system.calls)); 0.0]
    out = products(f, t, y)
    [out; sum(out) + s.rate * (y[end] - sum(y[1:end-1]))]
end

# The Jacobian, with df/dt as a further column.
function derivatives(f::Partition, t, y)
    f.system.used_jacobian = true
    n, tree, rate = length(y), f.system.tree, f.system.setting.rate
    out = [zeros(n - 1, n + 1); fill(-rate, 1, n - 1) rate 0]
    for v in 2:length(tree.parents)
        parent = tree.parents[v]
        out[[parent, n], tree.colours[v] > 0 ? v : n + 1] .+= products(f, t, y, v)[parent]
    end
    out
end

jacobian(f, t, y) = derivatives(f, t, y)[:, 1:end-1]
dfdt(f, t, y) = derivatives(f, t, y)[:, end]

# The new y and the error estimate.
function run(system, step, partitions, y)
    f = [Partition(system, colour) for colour in 1:partitions]
    new = step(partitions > 1 ? f : f[1], system.setting.t, copy(y), system.setting.h)
    new, estimate = new isa Tuple ? new : (new, fill(NaN, length(y)))
    length(new) == length(y) || error("the step returned $(length(new)) values for $(length(y))")
    usable = estimate isa AbstractArray && length(estimate) == length(y)
    Float64.(new), usable ? Float64.(estimate) : fill(Inf, length(y))
end

say(out, word, numbers) = println(out, "probe ", word, " ", join(Float64.(numbers), " "))

# Each tree of this size once: a smaller one with a branch that follows all its others.
graft(forest, size) =
    [Tree([base.parents; 1; branch.parents[2:end] .+ length(base.parents)],
          [base.colours; branch.colours], k)
     for (k, branch) in enumerate(forest) for base in forest
     if length(base.parents) + length(branch.parents) == size && base.colours[1] > 0 &&
        base.last <= k]

# Goes on until a condition fails. Returns the number of stages of an explicit step, or 0.
function measure_trees(out, step, partitions)
    forest = [Tree([0], [colour], 0) for colour in 0:partitions]
    calls, times, fails, used_jacobian = Int[], Set(), false, false
    for size in 1:11
        trees = size > 1 ? graft(forest, size) : forest[2:end]
        size > 1 && append!(forest, trees)
        for timed in (false, true)
            for tree in filter(tree -> (0 in tree.colours) == timed, trees)
                numbers = Float64[size; tree.parents; tree.colours]
                for s in SETTINGS
                    system = System(tree, s, 0)
                    start = s.offset * [system.scales; sum(system.scales)]
                    y, estimate = run(system, step, partitions, start)
                    weight = y[1] / system.scales[1] - s.offset
                    count = length(unique(call[2] for call in system.calls))
                    push!(numbers, length(system.calls), count, weight,
                          estimate[1] / system.scales[1], (y[end] - sum(y[1:end-1])) / s.unit)
                    push!(calls, length(system.calls))
                    push!(times, (s, count))
                    used_jacobian |= system.used_jacobian
                    fails |= !timed && !(abs(weight - 1) <= 0.001)
                end
                say(out, "tree", numbers)
            end
            size < 4 && continue
            minimum(calls) == maximum(calls) <= 100 && !used_jacobian && return calls[1]
            (fails || length(times) > 2 || length(calls) > 10000 || sum(calls) > 10^6) && return 0
        end
    end
    0
end

function measure_stages(out, step, partitions, stages)
    for (setting, s) in enumerate(SETTINGS)
        system = System(Tree([], [], 0), s, stages)
        y, estimate = run(system, step, partitions, [zeros(stages); s.unit])
        for (colour, t, argument) in Iterators.take(system.calls, stages + 1)
            say(out, "stage", [setting; colour; (t - s.t) / s.h; argument / s.unit])
        end
        say(out, "result", [setting; y / s.unit])
        say(out, "estimate", [setting; estimate / s.unit])
    end
end

"Calls step(f, t, y, h) on many small systems, and returns the text that garkcheck reads."
function probe(step, partitions = 1)
    out = IOBuffer()
    println(out, "gark-probe 1 Julia ", partitions)
    try
        stages = measure_trees(out, step, partitions)
        stages > 0 && measure_stages(out, step, partitions, stages)
    catch failure
        println(out, "probe failed ", join(split(sprint(showerror, failure)), " "))
    end
    println(out, "probe end")
    String(take!(out))
end

end
