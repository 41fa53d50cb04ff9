/* What a method preserves. With B = diag(b) and M = B A + A^T B - b b^T over all partitions, it is
   symplectic if M = 0, and algebraically stable if b >= 0 and M is positive semidefinite (Sandu
   and Guenther, 2015; Guenther, Sandu, Schaefers and Zanna, 2023). */
#ifndef GARK_PROPERTY_GEOMETRY_H
#define GARK_PROPERTY_GEOMETRY_H

#include "property/reduced.h"

/* Unknown where the work would pass a bound, or the question does not apply. */
typedef enum { ANSWER_UNKNOWN, ANSWER_NO, ANSWER_YES } Answer;

static inline Answer answer_of(bool holds) {
    return holds ? ANSWER_YES : ANSWER_NO;
}

/* With `separable`, for a Hamiltonian T(p) + V(q) split over two partitions: then the blocks of M
   within one partition do not matter. */
bool geometry_is_symplectic(const Reduced *method, bool separable);

/* For two partitions that are q and p, and every H(q, p): the separable condition, and both parts
   of f are taken at the same stage values with the same weights (Hairer, Lubich and Wanner,
   Geometric Numerical Integration, Theorem VI.4.6). */
bool geometry_is_symplectic_partitioned(const Reduced *method);

Answer geometry_algebraic_stability(const Reduced *method);

/* Whether the method equals its adjoint: for some permutation P of each partition's stages,
   P b = b, A + P A P^T = 1 b^T, and c + P c = 1 where c is given. */
Answer geometry_symmetry(const Reduced *method);

#endif
