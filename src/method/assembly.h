/* The steps of building a Method. For this folder and its families only. */
#ifndef GARK_METHOD_ASSEMBLY_H
#define GARK_METHOD_ASSEMBLY_H

#include "method/method.h"

Method *method_new(const Tableau *tableau, int count, bool nonstiff);

/* A new zero matrix as block (q, m), whose stage counts must be set. */
Matrix method_add_coupling(Method *method, int q, int m, const char *name);

/* Numbers the stages, and fills in the c and bhat that are missing. Gives the method. */
Method *method_finish(Method *method);

/* Reads the weights and nodes of the partition that the file numbers `label`, into a zeroed `part`.
   Its c stays NULL if the file gives none. Without `own_nodes`, the block c{label} is ignored. */
void partition_read(Partition *part, const Tableau *tableau, int label, bool own_nodes);
void partition_clear(Partition *part, const Ring *ring);

/* Fills a zero matrix as the block A{q,m}, where q and m are the numbers in the file. */
void coupling_read(Matrix out, const Tableau *tableau, int q, int m);

/* The assembly of a family whose blocks A{q,m} are named by Family.matrices. */
Method *method_of_blocks(const Tableau *tableau, int partitions);

#endif
