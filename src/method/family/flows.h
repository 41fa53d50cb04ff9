/* What the files on splittings of exact flows share. */
#ifndef GARK_METHOD_FAMILY_FLOWS_H
#define GARK_METHOD_FAMILY_FLOWS_H

#include "method/tableau.h"

/* Sub-step k is a flow of operator k mod `operators`. Its length has one part, or two if it is
   complex. */
typedef struct {
    const Ring *ring;
    int operators, count, parts;
    Number *lengths;
} Substeps;

void substeps_init(Substeps *steps, const Tableau *tableau);
void substeps_clear(Substeps *steps);

/* sum += x y, for numbers of `parts` parts. */
void substeps_addmul(Number *sum, const Number *x, const Number *y, const Substeps *steps);

/* words.c: the conditions of the Lyndon words; and the same for all words, in lexical order. */
void words_visit_lyndon(const Tableau *tableau, ConditionQuery query, ConditionVisitor visit,
                        void *state);
void words_visit_all(const Tableau *tableau, int length, ConditionVisitor visit, void *state);
double words_count(const Tableau *tableau, ConditionQuery query);
void words_print(Text *out, const FamilyCondition *word);

/* word_norm.c: as ConditionSet.norm. */
bool words_norm(WideFloat squares[2], const Tableau *tableau, int order);

#endif
