function gark_probe(step, partitions)
% Measures one step of an ODE solver for garkcheck. Save this file as gark_probe.m, and run
%
%     step = @(f, t, y, h) my_solver(f, t, y, h);   % the new y; a second column is its error
%     gark_probe(step)                              % octave my_test.m | garkcheck -
%
% y and f(t, y) are columns. A solver that wants exact derivatives calls [slope, dfdy, dfdt] =
% f(t, y). For y' = f1 + ... + fN, call gark_probe(step, N); f is then a cell array of N such
% functions. The length of y changes from call to call. Turn off the control of the step size.
  if nargin < 2
    partitions = 1;
  end
  fprintf('gark-probe 1 Octave %d\n', partitions);
  try
    stages = measure_trees(step, partitions);
    for setting = 1:2 * (stages > 0)
      run_step(step, partitions, struct('parents', [], 'colours', []), setting, stages);
    end
  catch failure
    fprintf('probe failed %s\n', regexprep(failure.message, '\s+', ' '));
  end
  fprintf('probe end\n');
end

function say(word, numbers)
  fprintf('probe %s%s\n', word, sprintf(' %.17g', numbers));
end

% Goes on until a condition fails. Returns the number of stages of an explicit step, or 0.
function stages = measure_trees(step, partitions)
  global gark_used_jacobian
  gark_used_jacobian = false;
  forest = struct('parents', 0, 'colours', num2cell(0:partitions), 'last', 0);
  trees = forest(2:end);
  found = [];
  fails = false;
  for vertices = 1:11
    if vertices > 1
      trees = graft(forest, vertices);
      forest = [forest, trees];
    end
    for timed = [false, true]
      for tree = trees(arrayfun(@(tree) any(tree.colours == 0), trees) == timed)
        if isempty(tree)
          continue
        end
        found(end + 1, :) = [run_step(step, partitions, tree, 1, 0), ...
                             run_step(step, partitions, tree, 2, 0)];
        say('tree', [vertices, tree.parents, tree.colours, found(end, :)]);
        fails = fails || (~timed && ~all(abs(found(end, [3, 8]) - 1) <= 0.001));
      end
      calls = [found(:, 1); found(:, 6)];
      stages = calls(1) * (all(calls == calls(1)) && calls(1) <= 100 && ~gark_used_jacobian);
      adapts = size(unique(found(:, [2, 7]), 'rows'), 1) > 1;
      if vertices >= 4 && (stages || fails || adapts || numel(calls) > 10000 || sum(calls) > 1e6)
        return
      end
    end
  end
end

% Each tree of this size once: a smaller one with a branch that follows all its others. A colour is
% a partition, or 0 for a leaf of explicit time.
function trees = graft(forest, vertices)
  sizes = arrayfun(@(tree) numel(tree.parents), forest);
  rooted = arrayfun(@(tree) tree.colours(1) > 0, forest);
  lasts = [forest.last];
  trees = forest([]);
  for k = 1:numel(forest)
    for j = find(sizes + sizes(k) == vertices & rooted & lasts <= k)
      trees(end + 1) = struct( ...
        'parents', [forest(j).parents, 1, forest(k).parents(2:end) + sizes(j)], ...
        'colours', [forest(j).colours, forest(k).colours], 'last', k);
    end
  end
end

% y(v)' is the product of y(u) over the children u of the vertex v, so one step returns the tree's
% elementary weight. The last component is the sum of the others: a B-series keeps that. Without a
% tree, the k-th call of f returns the k-th unit vector, which shows the tableau.
function numbers = run_step(step, partitions, s, setting, stages)
  global gark_times
  gark_times = [];
  % The start, the step size, the size of y, its offset from 0, and a rate for the last component.
  settings = {1, 0.5, 1, 0, 0; 0.7, 0.3, -0.001, 0.7, 0.3};
  [s.t, s.h, s.unit, s.offset, s.rate] = settings{setting, :};
  s.setting = setting;
  s.stages = stages;
  s.sizes = ones(numel(s.parents), 1);
  for v = numel(s.parents):-1:2
    s.sizes(s.parents(v)) = s.sizes(s.parents(v)) + s.sizes(v);
  end
  s.scales = s.unit ./ 2 .^ s.sizes;
  for colour = partitions:-1:1
    f{colour} = @(t, y) slope(s, colour, double(t), double(y(:)));
  end
  if partitions == 1
    f = f{1};
  end
  y = s.offset * [s.scales; sum(s.scales)];
  if stages
    y = [zeros(stages, 1); s.unit];
  end
  new = [reshape(double(step(f, s.t, y, s.h)), numel(y), []), NaN(size(y))];
  if stages
    say('result', [setting; new(:, 1) / s.unit]);
    say('estimate', [setting; new(:, 2) / s.unit]);
  else
    numbers = [numel(gark_times), numel(unique(gark_times)), new(1, 1) / s.scales(1) - s.offset, ...
               new(1, 2) / s.scales(1), (new(end, 1) - sum(new(1:end - 1, 1))) / s.unit];
  end
end

function [out, dfdy, dfdt] = slope(s, colour, t, y)
  global gark_times gark_used_jacobian
  gark_times(end + 1) = t;
  n = numel(y);
  if s.stages
    if numel(gark_times) <= n
      say('stage', [s.setting; colour; (t - s.t) / s.h; y / s.unit]);
    end
    out = [s.unit / s.h * ((1:s.stages)' == numel(gark_times)); 0];
  else
    out = products(s, colour, t, y, 0);
    out(n, 1) = sum(out) + s.rate * (y(n) - sum(y(1:n - 1)));
  end
  if nargout > 1
    gark_used_jacobian = true;
    both = [zeros(n - 1, n + 1); -s.rate * ones(1, n - 1), s.rate, 0];
    for v = 2:numel(s.parents)
      terms = products(s, colour, t, y, v);
      column = v + (s.colours(v) == 0) * (n + 1 - v);
      both([s.parents(v), n], column) = both([s.parents(v), n], column) + terms(s.parents(v));
    end
    dfdy = both(:, 1:n);
    dfdt = both(:, n + 1);
  end
end

% The right side, or the derivative of its term that has the factor `derived`.
function out = products(s, colour, t, y, derived)
  timed = s.colours == 0;
  factors = y(1:end - 1) ./ s.scales - s.offset;
  factors(timed) = (t - s.t) / s.h;
  if derived
    factors(derived) = 1 / (timed(derived) * s.h + ~timed(derived) * s.scales(derived));
  end
  out = s.sizes .* s.scales / s.h .* (s.colours(:) == colour);
  for v = 2:numel(out)
    out(s.parents(v)) = out(s.parents(v)) * factors(v);
  end
end
