/* The installed tableaux, found by name. The variable GARK_CATALOGUE names another folder. */
#ifndef GARK_READ_CATALOGUE_H
#define GARK_READ_CATALOGUE_H

#include "base/string_list.h"
#include "method/tableau.h"

/* Prefers a catalogue near the program at this path, so that a build tree and a moved installation
   both work. Only gark's own programs call it. */
void catalogue_look_beside(const char *program);

/* The path that a method of this name would have. The caller frees it. */
char *catalogue_path(const char *name);

/* The path to read for a FILE argument, which the caller frees: the argument itself, unless no such
   file exists and the catalogue has a method of that name. */
char *catalogue_resolve(const char *argument);

/* In alphabetical order. */
StringList catalogue_names(void);

/* The methods, each read when it is first wanted. `Catalogue catalogue = {0};` has read none. */
typedef struct Catalogue {
    StringList keys; /* as from catalogue_names */
    struct CatalogueItem *items;
} Catalogue;

int catalogue_count(Catalogue *catalogue);

/* NULL if method k is of another family, or cannot be read. */
const Tableau *catalogue_method(Catalogue *catalogue, int k, const Family *family);
void catalogue_clear(Catalogue *catalogue);

#endif
