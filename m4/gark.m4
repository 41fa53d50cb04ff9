dnl GARK_MISSING(WHAT, PACKAGE)
AC_DEFUN([GARK_MISSING],
  [AC_MSG_ERROR([$1 was not found. On Debian and Ubuntu, install the package $2.])])

dnl GARK_LIBRARY(LIBRARY, FUNCTION, HEADER, PACKAGE): adds the library to LIBS, or stops.
AC_DEFUN([GARK_LIBRARY],
  [AC_CHECK_HEADER([$3], [], [GARK_MISSING([$3], [$4])])
   AC_CHECK_LIB([$1], [$2], [LIBS="-l$1 $LIBS"], [GARK_MISSING([lib$1], [$4])])])

dnl GARK_FLAG(VARIABLE, FLAG): sets the variable to the flag, if the compiler takes it.
AC_DEFUN([GARK_FLAG],
  [AC_MSG_CHECKING([whether $CC takes $2])
   gark_saved_cflags=$CFLAGS
   CFLAGS="$CFLAGS $2"
   AC_COMPILE_IFELSE([AC_LANG_PROGRAM()], [AC_SUBST([$1], [$2])
     AC_MSG_RESULT([yes])],
     [AC_MSG_RESULT([no])])
   CFLAGS=$gark_saved_cflags])

dnl FLINT 3 holds Arb, Antic and Calcium. With FLINT 2 each is a library of its own.
AC_DEFUN([GARK_FLINT],
  [GARK_LIBRARY([flint], [fmpq_mpoly_get_fmpq_poly], [flint/flint.h], [libflint-dev])
   AC_CHECK_FUNC([qqbar_init], [],
     [AC_CHECK_HEADER([arb.h], [], [GARK_MISSING([arb.h], [libflint-arb-dev])])
      AC_SEARCH_LIBS([arb_dot], [flint-arb arb], [], [GARK_MISSING([Arb], [libflint-arb-dev])])
      GARK_LIBRARY([antic], [nf_init], [antic/nf.h], [libantic-dev])
      GARK_LIBRARY([calcium], [qqbar_roots_fmpz_poly], [calcium/calcium.h], [libcalcium-dev])])])
