/* The table of output formats, and the pieces that several formats share. */
#ifndef GARK_EMIT_FORMATS_H
#define GARK_EMIT_FORMATS_H

#include "emit/listing.h"

/* Each line gives the name for --emit, and the function that writes that format. */
#define EMIT_FORMATS(FORMAT)                                                                       \
    FORMAT("c", emit_c)                                                                            \
    FORMAT("tableau", emit_tableau)                                                                \
    FORMAT("json", emit_json)                                                                      \
    FORMAT("latex", emit_latex)                                                                    \
    FORMAT("sundials", emit_sundials)                                                              \
    FORMAT("fortran", emit_fortran)                                                                \
    FORMAT("python", emit_python)                                                                  \
    FORMAT("julia", emit_julia)

/* Appends the method. After a failure, the caller discards what was appended. */
typedef bool Emitter(Text *out, const Listing *listing, Error *error);

#define DECLARE_EMITTER(name, function) Emitter function;
EMIT_FORMATS(DECLARE_EMITTER)

/* A comment that says what was verified. Each line starts with `margin`. */
void comment_verdict(Text *out, const char *margin, const Listing *listing);

/* The same, then the meaning of the constants and arrays, and then the "gark:" lines that let
   garkcheck read the file back. */
void comment_listing(Text *out, const CodeSyntax *syntax, const Listing *listing);

/* The line "gark: tolerance", if literals of this type have more digits than are correct. */
void comment_tolerance(Text *out, const char *margin, RealType type, const Listing *listing);

/* For a C header: the start of the include guard PREFIX_NAME, and "#define PREFIX_NAME value". */
void c_write_guard(Text *out, const Listing *listing, const char *name);
void c_write_constant(Text *out, const Listing *listing, const char *name, int value);

/* Parts of a header for SUNDIALS. */
void sundials_write_array(Text *out, const Listing *listing, const char *name, Matrix values);
void mristep_write_function(Text *out, const Listing *listing);

#endif
