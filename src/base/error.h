/* Errors with their positions. A function that can fail takes an Error as its last argument, and
   returns false or NULL. An Error owns no memory. */
#ifndef GARK_BASE_ERROR_H
#define GARK_BASE_ERROR_H

#include <stdbool.h>

#include "base/text.h"

/* Both count from 1, and the column counts characters. Line 0 means that there is no position. */
typedef struct {
    int line, column;
} Position;

static inline int position_compare(Position x, Position y) {
    return x.line != y.line ? x.line - y.line : x.column - y.column;
}

typedef struct {
    char cause[512];
    char file[512];
    Position at;
    char excerpt[512]; /* the line of the error, or the part of it around the column */
    int excerpt_column;
} Error;

void error_set(Error *error, Position at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* For `return FAIL(error, "cause %d", n);`: each sets the error and evaluates to false. */
#define FAIL(error, ...) (error_set((error), (Position){0, 0}, __VA_ARGS__), false)
#define FAIL_AT(error, at, ...) (error_set((error), (at), __VA_ARGS__), false)
#define FAIL_IN(error, file, ...)                                                                  \
    (error_set((error), (Position){0, 0}, __VA_ARGS__), error_locate((error), (file), NULL), false)

/* Adds the file's name. Unless `source`, the file's UTF-8 text, is NULL, it also adds the line. */
void error_locate(Error *error, const char *file, const char *source);

/* Appends "file:line:column: cause", then the line and a caret. The text ends in a newline. */
void error_print(Text *out, const Error *error);

#endif
