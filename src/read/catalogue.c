#include "read/catalogue.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/memory.h"
#include "read/read.h"

static const char SUFFIX[] = ".txt";

static char *folder_of_program; /* set once, before any thread starts; never in libgark */

void catalogue_look_beside(const char *program) {
    static const char *const nearby[] = {"tableaux", "../share/gark/tableaux"};
    for (int k = 0; !folder_of_program && k < COUNT_OF(nearby); k++) {
        char *path = path_beside(program, nearby[k]);
        folder_of_program = realpath(path, NULL);
        free(path);
    }
}

static const char *catalogue_folder(void) {
    const char *chosen = getenv("GARK_CATALOGUE");
    return chosen && *chosen ? chosen : folder_of_program ? folder_of_program : GARK_CATALOGUE_DIR;
}

static bool is_readable_kind(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

char *catalogue_path(const char *name) {
    char *file = path_concat(name, SUFFIX, ""), *path = path_concat(catalogue_folder(), "/", file);
    free(file);
    return path;
}

char *catalogue_resolve(const char *argument) {
    if (strcmp(argument, "-") != 0 && argument[0] != '/' && argument[0] != '.' &&
        !is_readable_kind(argument)) {
        char *path = catalogue_path(argument);
        if (is_readable_kind(path))
            return path;
        free(path);
    }
    return memory_string(argument);
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

StringList catalogue_names(void) {
    StringList names = {0};
    DIR *folder = opendir(catalogue_folder());
    if (!folder)
        return names;
    for (const struct dirent *entry; (entry = readdir(folder)) != NULL;) {
        int length = (int)strlen(entry->d_name) - (int)strlen(SUFFIX);
        if (length <= 0 || strcmp(entry->d_name + length, SUFFIX) != 0)
            continue;
        string_list_add(&names, memory_string(entry->d_name));
        names.items[names.count - 1][length] = '\0';
    }
    closedir(folder);
    if (names.count)
        qsort(names.items, (size_t)names.count, sizeof *names.items, compare_names);
    return names;
}

struct CatalogueItem {
    Text bytes; /* until they are read */
    Tableau *tableau;
};

int catalogue_count(Catalogue *catalogue) {
    if (catalogue->items)
        return catalogue->keys.count;
    catalogue->keys = catalogue_names();
    catalogue->items = NEW(struct CatalogueItem, catalogue->keys.count);
    for (int k = 0; k < catalogue->keys.count; k++) {
        char *path = catalogue_path(catalogue->keys.items[k]);
        if (!file_read(&catalogue->items[k].bytes, path, &(Error){0}))
            text_clear(&catalogue->items[k].bytes);
        free(path);
    }
    return catalogue->keys.count;
}

/* Reading them all would take longer than most checks. */
const Tableau *catalogue_method(Catalogue *catalogue, int k, const Family *family) {
    static const char KEY[] = "\nstructure = ";
    struct CatalogueItem *item = &catalogue->items[k];
    const char *line = strstr(text_string(&item->bytes), KEY);
    if (item->bytes.length &&
        (!line || strncmp(line + strlen(KEY), family->name, strlen(family->name)) == 0)) {
        item->tableau =
            read_text(item->bytes.bytes, item->bytes.length, "catalogue.txt", NULL, &(Error){0});
        text_clear(&item->bytes);
    }
    return item->tableau && item->tableau->family == family ? item->tableau : NULL;
}

void catalogue_clear(Catalogue *catalogue) {
    for (int k = 0; k < catalogue->keys.count; k++) {
        text_clear(&catalogue->items[k].bytes);
        tableau_free(catalogue->items[k].tableau);
    }
    free(catalogue->items);
    string_list_clear(&catalogue->keys);
}
