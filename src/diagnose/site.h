/* The sites of a tableau: the places in its file where one typo can be. */
#ifndef GARK_DIAGNOSE_SITE_H
#define GARK_DIAGNOSE_SITE_H

#include "property/consistency.h"

enum { FEW_ROWS = 4 }; /* a heuristic: more faulty rows suggest design, not a typo */

typedef enum {
    SITE_ENTRY,
    SITE_COPIES, /* all entries that are written alike, where there are several */
    SITE_SOURCE  /* what others are computed from: a `let` or `param`, a common factor, or an entry
                  */
} SiteKind;

typedef struct {
    SiteKind kind;
    int entry;       /* the first of the copies; -1 for a source that is no entry */
    Expr expression; /* the entry's, or the definition itself */
} Site;

Site site_of_entry(const Tableau *tableau, int entry);

/* The likeliest first: entries in rows that miss their node, vectors, other entries that are not
   zero, sources, copies, and zeros. Zeros that keep a block triangular are left out. Returns their
   number; free the array. */
int sites_list(Site **sites, const Tableau *tableau);

/* As consistency_faults; exact flows have none. */
int sites_faulty_rows(RowFault **faults, const Tableau *tableau);
bool row_fault_holds_entry(const RowFault *fault, const Tableau *tableau, int entry);

/* The expression that is written there. */
Expr site_written(const Site *site, const Tableau *tableau);

/* Its entries are those k in [site->entry, site_end) that it covers. */
int site_end(const Site *site, const Tableau *tableau);
bool site_covers(const Site *site, const Tableau *tableau, int entry);

/* The entry that the reader computed from this entry of the site, or -1: a node from the row sum,
   or an embedded weight from b minus an error weight. */
int site_follower(const Site *site, const Tableau *tableau, int entry);

/* After b = A(end,:), one place in the file gives two entries, and a typo there changes both. */
bool site_shares_its_place(const Site *site, const Tableau *tableau);

/* Replaces the expression at a site of `original` in its copy `tableau`, without evaluating it. */
bool site_rewrite(Tableau *tableau, const Site *site, Expr replacement, const Tableau *original);

#endif
