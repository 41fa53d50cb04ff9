/* From the collected arrays to the methods of a text. */
#ifndef GARK_READ_METHODS_H
#define GARK_READ_METHODS_H

#include "read/group/group.h"

/* A method while it is being read. */
typedef struct {
    Draft draft;
    Error *error; /* why it cannot be read, or NULL */
    const Group *group;
    const Group *table; /* whose constants its stage formulas use, or NULL */
    char *name;
    Position at;
    Position *places; /* of its nonzero entries, in the order of the text */
    int place_count;
    int named_blocks; /* of one that cannot be read: its arrays with the names of blocks */
    bool dropped;
} MethodDraft;

typedef struct {
    Reader *reader;
    Stages stages;
    Groups groups;
    Draft whole; /* the notes on the whole text */
    MethodDraft *items;
    int count;
} MethodDrafts;

/* methods.c: the tableaux, which are not yet evaluated. Fails if there is none, or only one with a
   fault. */
bool methods_build(FoundMethods *out, Reader *reader);

/* drafts.c: a draft or an error for each group that looks like a method, in the order of the
   text. */
void drafts_find(MethodDrafts *drafts, const Statements *settings);

/* For a text with no method: sets the error. */
void drafts_explain_absence(MethodDrafts *drafts);

/* hidden.c: adds an error for each routine that builds its stages by calls. */
void drafts_list_hidden(MethodDrafts *drafts);

/* repeats.c: drops the drafts that only repeat another, and joins the halves of an additive
   pair. */
void drafts_merge(MethodDrafts *drafts);

/* methods.c: whether the blocks of the reader's draft would make a tableau. */
bool drafts_try_sizes(Reader *reader);

void method_draft_clear(MethodDraft *method);
void draft_list_places(MethodDraft *method);
bool draft_has_place(const MethodDraft *method, Position at);

#endif
