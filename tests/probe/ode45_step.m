% Heun's method with Euler's inside, a linearly implicit midpoint rule, Euler's on two terms, and
% Octave's ode45.
1;
function y = ode45_once(f, t, y, h)
  options = odeset('InitialStep', h, 'MaxStep', h, 'RelTol', 1e3, 'AbsTol', 1e3);
  solution = ode45(f, [t, t + h], y, options);
  y = solution.y(:, 2);
end

function y = linearly_implicit(f, t, y, h)
  [slope, dfdy, dfdt] = f(t, y);
  y = y + h * ((eye(numel(y)) - h / 2 * dfdy) \ (slope + h / 2 * dfdt));
end

function both = heun(f, t, y, h)
  k1 = f(t, y);
  k2 = f(t + h, y + h * k1);
  both = [y + h / 2 * (k1 + k2), h / 2 * (k2 - k1)];
end

gark_probe(@heun)
gark_probe(@linearly_implicit)
gark_probe(@(f, t, y, h) y + h * f{1}(t, y) + h * f{2}(t, y), 2)
gark_probe(@ode45_once)
