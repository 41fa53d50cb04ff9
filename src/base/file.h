/* Paths, and whole-file input and output. The path "-" is the standard stream. */
#ifndef GARK_BASE_FILE_H
#define GARK_BASE_FILE_H

#include "base/error.h"
#include "base/text.h"

/* A path is raw bytes, which need not be UTF-8. The caller frees the first two results. */
char *path_concat(const char *first, const char *second, const char *third);
char *path_beside(const char *path, const char *name); /* `name` in the folder of `path` */
const char *path_name(const char *path);               /* what follows the last slash */

/* Appends the file's bytes, at most LIMIT_FILE_BYTES of them. */
bool file_read(Text *out, const char *path, Error *error);

/* Replaces a regular file atomically, through any symbolic link and keeping its mode: after a
   failure the old contents survive. Devices and pipes are written in place. */
bool file_write(const char *path, const Text *text, Error *error);

#endif
