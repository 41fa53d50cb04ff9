! Measures one step of an ODE solver for garkcheck. Save this file as gark_probe.f90, and compile it
! as Fortran 2008 before a program such as
!
!     program test
!       use gark_probe
!       call probe(step, 1)                        ! ./a.out | garkcheck -
!     contains
!       subroutine step(t, h, y, error)
!         double precision, intent(in) :: t, h
!         double precision, intent(inout) :: y(:), error(:)
!         call my_solver(t, h, y)                  ! which calls probe_f(1, t, y, slope)
!       end subroutine
!     end program
!
! The step may store its error estimate in `error`. A solver that wants exact derivatives calls
! probe_jacobian(1, t, y, dfdy, dfdt). For y' = f1 + ... + fN, call probe(step, N); the first
! argument of these two is then the partition. The size of y changes from call to call. Turn off the
! control of the step size.
module gark_probe
  use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_quiet_nan
  implicit none
  private
  public :: probe, probe_f, probe_jacobian

  abstract interface
    subroutine one_step(t, h, y, error)
      double precision, intent(in) :: t, h
      double precision, intent(inout) :: y(:), error(:)
    end subroutine
  end interface

  ! A colour is a partition, or 0 for a leaf of explicit time. `last` is the index of the last branch
  ! that was grafted on the root.
  type rooted_tree
    integer :: size = 0, last = 0, parents(11) = 0, colours(11) = 0
  end type

  ! The start, the step size, the size of y, its offset from 0, and a rate for the last component.
  double precision, parameter :: t0(2) = [1d0, 0.7d0], h0(2) = [0.5d0, 0.3d0], &
    unit(2) = [1d0, -1d-3], offset(2) = [0d0, 0.7d0], rate(2) = [0d0, 0.3d0]

  ! The system of the current step.
  type(rooted_tree) :: tree
  integer :: setting, calls, sizes(11)
  double precision :: scales(11)
  double precision, allocatable :: times(:)
  logical :: explicit

contains

  subroutine say(word, numbers)
    character(*), intent(in) :: word
    double precision, intent(in) :: numbers(:)
    print '(2a, *(1x, es24.16e3))', 'probe ', word, numbers
  end subroutine

  ! The right side, or the derivative of its term that has the factor `derived`.
  function products(colour, t, y, derived) result(out)
    integer, intent(in) :: colour, derived
    double precision, intent(in) :: t, y(:)
    double precision :: out(tree%size), factor
    integer :: v
    do v = 1, tree%size
      out(v) = merge(sizes(v)*scales(v)/h0(setting), 0d0, tree%colours(v) == colour)
    end do
    do v = 2, tree%size
      if (tree%colours(v) > 0) then
        factor = merge(1/scales(v), y(v)/scales(v) - offset(setting), v == derived)
      else
        factor = merge(1d0, t - t0(setting), v == derived)/h0(setting)
      end if
      out(tree%parents(v)) = out(tree%parents(v))*factor
    end do
  end function

  ! y(v)' is the product of y(u) over the children u of the vertex v, so one step returns the tree's
  ! elementary weight. The last component is the sum of the others: a B-series keeps that. Without a
  ! tree, the k-th call of f returns the k-th unit vector, which shows the tableau.
  subroutine probe_f(partition, t, y, slope)
    integer, intent(in) :: partition
    double precision, intent(in) :: t, y(:)
    double precision, intent(out) :: slope(:)
    integer :: n
    n = size(y)
    calls = calls + 1
    if (all(times < t .or. times > t)) times = [times, t]
    if (tree%size > 0) then
      slope(:n - 1) = products(partition, t, y, 0)
      slope(n) = sum(slope(:n - 1)) + rate(setting)*(y(n) - sum(y(:n - 1)))
    else
      if (calls <= n) call say('stage', [dble(setting), dble(partition), &
                                         (t - t0(setting))/h0(setting), y/unit(setting)])
      slope = 0
      if (calls < n) slope(calls) = unit(setting)/h0(setting)
    end if
  end subroutine

  subroutine probe_jacobian(partition, t, y, dfdy, dfdt)
    integer, intent(in) :: partition
    double precision, intent(in) :: t, y(:)
    double precision, intent(out), optional :: dfdy(:, :), dfdt(:)
    double precision :: both(size(y), size(y) + 1), terms(tree%size)
    integer :: n, v, rows(2), column
    n = size(y)
    explicit = .false.
    both = 0
    both(n, :n - 1) = -rate(setting)
    both(n, n) = rate(setting)
    do v = 2, tree%size
      terms = products(partition, t, y, v)
      rows = [tree%parents(v), n]
      column = merge(v, n + 1, tree%colours(v) > 0)
      both(rows, column) = both(rows, column) + terms(rows(1))
    end do
    if (present(dfdy)) dfdy = both(:, :n)
    if (present(dfdt)) dfdt = both(:, n + 1)
  end subroutine

  ! Takes one step on a system of n components, and gives the numbers of a tree's line.
  subroutine run(step, n, numbers)
    procedure(one_step) :: step
    integer, intent(in) :: n
    double precision, intent(out) :: numbers(5)
    double precision :: y(n), error(n)
    integer :: v
    sizes = 1
    do v = tree%size, 2, -1
      sizes(tree%parents(v)) = sizes(tree%parents(v)) + sizes(v)
    end do
    scales = unit(setting)/2**sizes
    y = 0
    y(:tree%size) = offset(setting)*scales(:tree%size)
    y(n) = merge(sum(y), unit(setting), tree%size > 0)
    error = ieee_value(1d0, ieee_quiet_nan)
    calls = 0
    times = [double precision ::]
    call step(t0(setting), h0(setting), y, error)
    numbers = [dble(calls), dble(size(times)), y(1)/scales(1) - offset(setting), &
               error(1)/scales(1), (y(n) - sum(y(:n - 1)))/unit(setting)]
    if (tree%size > 0) return
    call say('result', [dble(setting), y/unit(setting)])
    call say('estimate', [dble(setting), error/unit(setting)])
  end subroutine

  ! Each tree of this size once: a smaller one with a branch that follows all its others.
  function graft(forest, vertices) result(trees)
    type(rooted_tree), intent(in) :: forest(:)
    integer, intent(in) :: vertices
    type(rooted_tree), allocatable :: trees(:)
    type(rooted_tree), allocatable :: bases(:)
    integer :: k, j, n, m
    trees = [rooted_tree ::]
    do k = 1, size(forest)
      m = forest(k)%size
      n = vertices - m
      bases = pack(forest, forest%size == n .and. forest%colours(1) > 0 .and. forest%last <= k)
      do j = 1, size(bases)
        bases(j)%size = vertices
        bases(j)%last = k
        bases(j)%parents(n + 1:vertices) = [1, forest(k)%parents(2:m) + n]
        bases(j)%colours(n + 1:vertices) = forest(k)%colours(:m)
      end do
      trees = [trees, bases]
    end do
  end function

  ! Calls the step on many small systems, and prints the text that garkcheck reads. It goes on until
  ! a condition fails, or the step is seen to be explicit.
  subroutine probe(step, partitions)
    procedure(one_step) :: step
    integer, intent(in) :: partitions
    type(rooted_tree), allocatable :: forest(:)
    double precision :: found(5, 2), first(5, 2), all_calls
    integer :: vertices, timed, k, count
    logical :: done
    print '(a, i0)', 'gark-probe 1 Fortran ', partitions
    allocate (forest(partitions + 1))
    forest%size = 1
    forest%colours(1) = [(k, k=0, partitions)]
    explicit = .true.
    done = .false.
    count = 0
    all_calls = 0
    sizes_of_trees: do vertices = 1, 11
      if (vertices > 1) forest = [forest, graft(forest, vertices)]
      do timed = 0, 1
        do k = 2, size(forest)
          tree = forest(k)
          if (tree%size < vertices .or. (any(tree%colours(:vertices) == 0) .neqv. timed == 1)) cycle
          do setting = 1, 2
            call run(step, vertices + 1, found(:, setting))
          end do
          call say('tree', [dble([vertices, tree%parents(:vertices), tree%colours(:vertices)]), found])
          if (count == 0) first = found
          count = count + 1
          all_calls = all_calls + sum(found(1, :))
          explicit = explicit .and. all(nint(found(1, :)) == nint(first(1, 1))) .and. calls <= 100
          done = done .or. any(nint(found(2, :)) /= nint(first(2, :))) .or. count > 5000 .or. &
                 all_calls > 1d6 .or. (timed == 0 .and. .not. all(abs(found(3, :) - 1) <= 1d-3))
        end do
        if (vertices >= 4 .and. (done .or. explicit)) exit sizes_of_trees
      end do
    end do sizes_of_trees
    tree = rooted_tree()
    do setting = 1, merge(2, 0, explicit .and. calls > 0)
      call run(step, nint(first(1, 1)) + 1, found(:, 1))
    end do
    print '(a)', 'probe end'
  end subroutine

end module
