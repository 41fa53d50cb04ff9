! Heun's method with Euler's inside, a linearly implicit midpoint rule, and Euler's on two terms.
program steps
  use gark_probe
  implicit none
  call probe(heun, 1)
  call probe(linearly_implicit, 1)
  call probe(euler, 2)
contains
  subroutine heun(t, h, y, error)
    double precision, intent(in) :: t, h
    double precision, intent(inout) :: y(:), error(:)
    double precision :: k1(size(y)), k2(size(y))
    call probe_f(1, t, y, k1)
    call probe_f(1, t + h, y + h*k1, k2)
    y = y + h/2*(k1 + k2)
    error = h/2*(k2 - k1)
  end subroutine

  subroutine linearly_implicit(t, h, y, error)
    double precision, intent(in) :: t, h
    double precision, intent(inout) :: y(:), error(:)
    double precision :: dfdy(size(y), size(y)), dfdt(size(y)), slope(size(y)), k(size(y))
    integer :: iteration
    call probe_f(1, t, y, slope)
    call probe_jacobian(1, t, y, dfdy, dfdt)
    k = 0
    do iteration = 1, 30
      k = slope + h/2*(dfdt + matmul(dfdy, k))
    end do
    y = y + h*k
  end subroutine

  subroutine euler(t, h, y, error)
    double precision, intent(in) :: t, h
    double precision, intent(inout) :: y(:), error(:)
    double precision :: k1(size(y)), k2(size(y))
    call probe_f(1, t, y, k1)
    call probe_f(2, t, y, k2)
    y = y + h*(k1 + k2)
  end subroutine
end program
