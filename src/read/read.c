#include "read/read.h"

#include <stdlib.h>
#include <strings.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/utf8.h"
#include "probe/record.h"
#include "read/collect/constant.h"
#include "read/collect/program.h"
#include "read/latex/latex.h"
#include "read/layout/layout.h"
#include "read/lex/decode.h"
#include "read/lex/lexer.h"
#include "read/methods.h"
#include "read/named.h"
#include "read/probed.h"
#include "read/syntax/settings.h"

typedef struct {
    Text text;
    const char *encoding;
    Dialect dialect;
    bool rounds_quotients;
    Tokens tokens;
    const ReadOptions *options;
} SourceText;

static void reader_clear(Reader *reader) {
    for (int k = 0; k < reader->grid_count; k++) {
        grid_clear(reader->grids[k]);
        free(reader->grids[k]);
    }
    free((void *)reader->grids);
    free((void *)reader->names);
    free(reader->limit);
    variables_clear(&reader->variables);
    forms_clear(&reader->forms);
    statements_clear(&reader->settings);
    draft_clear(&reader->draft);
}

/* Typed text has its settings read at once, so that a fault in them is the first to be reported. */
static bool collect_typed(Reader *reader) {
    Statements settings = {0};
    for (const Statement *statement = reader->statements; statement != reader->end; statement++)
        if (settings_include(reader, statement))
            *APPEND(settings.items, settings.count) = *statement;
    bool named = reader->stated && reader->stated->specs && !reader->program.first;
    bool done = constants_read_definitions(reader) &&
                (reader->program.first || settings_read(reader, &settings)) &&
                (named ? named_collect(reader)
                       : typed_collect(reader) && sheet_read_blocks(reader) &&
                             (reader->program.first || tables_read(reader))) &&
                leftovers_check(reader);
    statements_clear(&settings);
    return done;
}

/* The "gark:" lines of a program are typed text, and follow its last token. */
static bool collect(Reader *reader, Statements *statements) {
    Dialect dialect = reader->dialect;
    Span typed = reader->text;
    if (dialect & ANY_CODE) {
        while (typed.first < typed.end && !token_equals(typed.first, TOKEN_COMMAND, "gark"))
            typed.first++;
        reader->program = (Span){reader->text.first, typed.first};
        reader->dialect = DIALECT_PLAIN;
    }
    if (!statements_scan(statements, typed, reader->dialect, reader->error))
        return false;
    reader->statements = statements->items;
    reader->statement_count = statements->count;
    reader->end = statements_end(statements);
    listing_find_columns(reader);
    constants_open(reader);
    reader->dialect = dialect;
    if (reader->program.first && !program_collect(reader, reader->program))
        return false;
    reader->dialect = reader->program.first ? DIALECT_PLAIN : dialect;
    bool done = collect_typed(reader);
    reader->dialect = dialect;
    return done;
}

/* Reads the text once, with the ambiguous spaces of the kinds `spaces->joined` inside entries. */
static bool attempt(FoundMethods *out, const SourceText *source, Ambiguities *spaces,
                    Error *error) {
    Constants constants = {0};
    expr_pool_init(&constants.pool);
    Reader reader = {
        .source = text_string(&source->text),
        .encoding = source->encoding,
        .text = tokens_span(&source->tokens),
        .dialect = source->dialect,
        .options = source->options,
        .error = error,
        .constants = &constants,
        .draft = {.tableau = tableau_new(),
                  .constants = &constants,
                  .dialect = source->dialect,
                  .sundials = strstr(text_string(&source->text), "ARKodeButcherTable") != NULL},
        .emitted = strstr(text_string(&source->text), "gark: structure") != NULL,
        .rounds_quotients = source->rounds_quotients,
        .spaces = *spaces};
    Statements statements = {0};
    reader.spaces.narrow = false;
    variables_init(&reader.variables);
    bool done = collect(&reader, &statements) && methods_build(out, &reader);
    *spaces = reader.spaces;
    statements_clear(&statements);
    reader_clear(&reader);
    constants_clear(&constants);
    if (!done)
        found_methods_clear(out);
    return done;
}

static void explain_ambiguity(Error *error, const Ambiguities *spaces, unsigned kinds,
                              const char *reason) {
    Span example = spaces->example[kinds & -kinds];
    Text text = {0};
    span_print(&text, example);
    error_set(error, example.first[1].at,
              "ambiguous: is '%.60s' one entry or two? %s; put commas between the entries",
              text_string(&text), reason);
    text_clear(&text);
}

/* Tries each way of reading the ambiguous spaces. Exactly one must give a valid table, except that
   `2 g` is a product if the text can be read without any single space that separates entries. */
static bool read_unambiguously(FoundMethods *out, const SourceText *source, Error *error) {
    Ambiguities spaces = {0};
    FoundMethods readings[AMBIGUOUS_ALL + 1] = {{0}};
    bool first = attempt(readings, source, &spaces, error);
    bool too_long = spaces.met && source->tokens.count > LIMIT_AMBIGUOUS_TOKENS;
    unsigned products = 0, chosen = 0, previous = 0, count = 0;
    for (unsigned joined = 1; joined <= AMBIGUOUS_ALL && !too_long; joined++) {
        Error other_error;
        spaces.joined = joined;
        if (!(joined & ~spaces.met) && attempt(&readings[joined], source, &spaces, &other_error) &&
            !spaces.narrow)
            products = joined;
    }
    for (unsigned joined = 0; joined <= AMBIGUOUS_ALL; joined++)
        if (readings[joined].count &&
            (!products || joined == products || ((joined ^ products) & AMBIGUOUS_SIGN))) {
            previous = chosen;
            chosen = joined;
            count++;
        }
    if (too_long)
        explain_ambiguity(error, &spaces, spaces.met, "The text exceeds the limit for trying both");
    else if (count > 1)
        explain_ambiguity(error, &spaces, chosen ^ previous, "The table's shape fits both");
    else
        *out = readings[chosen];
    for (int k = 0; k < out->count && chosen && first; k++) {
        Position at = spaces.example[chosen & -chosen].first->at;
        if (out->items[k].tableau)
            warnings_add(&out->items[k].tableau->warnings, WARNING_GUESSED, at,
                         "'x y' taken as a product, though two entries would fit too (line %d)",
                         at.line);
    }
    for (unsigned joined = 0; joined <= AMBIGUOUS_ALL; joined++)
        if (readings[joined].items != out->items)
            found_methods_clear(&readings[joined]);
    return out->count > 0;
}

static bool open_source(SourceText *source, const char *file, Error *error) {
    char ending[16];
    char *text = source->text.length ? source->text.bytes : ending;
    ending[0] = '\0';
    if (dialect_uncover_fences(text, file, ending))
        file = ending;
    if (comment_uncover_array(text))
        file = NULL; /* the file's ending no longer shows the language */
    source->dialect = dialect_detect(text_string(&source->text), file);
    source->rounds_quotients =
        dialect_rounds_quotients(source->dialect, text_string(&source->text), file);
    if (!lex(&source->tokens, text_string(&source->text), source->dialect, error) ||
        (source->dialect == DIALECT_LATEX && !latex_rewrite(&source->tokens, error)))
        return false;
    tokens_pair(&source->tokens, source->dialect == DIALECT_C);
    return true;
}

static bool find_methods(FoundMethods *out, SourceText *source, const char *bytes, size_t length,
                         const char *file, Error *error) {
    if (length > LIMIT_FILE_BYTES)
        return FAIL(error, "the text is larger than the limit of %d MiB", LIMIT_FILE_BYTES >> 20);
    if (!decode(&source->text, &source->encoding, bytes, length, error))
        return false;
    if (probe_is_recorded(text_string(&source->text)))
        return probed_read(out, text_string(&source->text), source->options, error);
    return open_source(source, file, error) && read_unambiguously(out, source, error);
}

static void found_method_clear(FoundMethod *method) {
    tableau_free(method->tableau);
    free(method->error);
    free(method->name);
}

void found_methods_clear(FoundMethods *methods) {
    for (int k = 0; k < methods->count; k++)
        found_method_clear(&methods->items[k]);
    free(methods->items);
    *methods = (FoundMethods){0};
}

static void print_choices(Text *out, const FoundMethods *methods) {
    enum { SHOWN = 6 };
    for (int k = 0; k < methods->count && k < SHOWN; k++)
        text_printf(out, "%s%d%s%.40s (line %d)", k ? ", " : "", k + 1,
                    methods->items[k].name ? " " : "",
                    methods->items[k].name ? methods->items[k].name : "", methods->items[k].line);
    text_append(out, methods->count > SHOWN ? ", ..." : "");
}

/* A name must match as a whole, though perhaps in other letter case. */
static bool choose_method(FoundMethods *methods, const char *wanted, Error *error) {
    char *end;
    long number = strtol(wanted, &end, 10);
    int chosen = !*end && number >= 1 && number <= methods->count ? (int)number - 1 : -1,
        matches = chosen >= 0;
    for (int exact = 1; exact >= 0 && !matches; exact--)
        for (int k = 0; k < methods->count; k++)
            if (methods->items[k].name &&
                (exact ? strcmp : strcasecmp)(methods->items[k].name, wanted) == 0)
                chosen = matches++ ? chosen : k;
    if (matches > 1)
        return FAIL(error, "--method %.60s: %d methods have this name; the first has the number %d",
                    wanted, matches, chosen + 1);
    if (!matches) {
        Text choices = {0};
        print_choices(&choices, methods);
        error_set(error, (Position){0, 0}, "--method %.60s: no such method; the file has %s",
                  wanted, text_string(&choices));
        text_clear(&choices);
        return false;
    }
    FoundMethods kept = {0};
    *APPEND(kept.items, kept.count) = methods->items[chosen];
    methods->items[chosen] = (FoundMethod){0};
    found_methods_clear(methods);
    *methods = kept;
    return true;
}

static void evaluate(FoundMethod *method, const char *file, const char *text) {
    Error error;
    if (method->tableau)
        method->tableau->file = utf8_string(file);
    if (method->tableau && !tableau_evaluate(method->tableau, &error)) {
        tableau_free(method->tableau);
        method->tableau = NULL;
        method->error = memory_copy(&error, sizeof error);
    }
    if (method->error)
        error_locate(method->error, file, text);
}

bool read_methods(FoundMethods *out, const char *bytes, size_t length, const char *file,
                  const ReadOptions *options, Error *error) {
    static const ReadOptions DEFAULTS = {0};
    SourceText source = {.options = options ? options : &DEFAULTS};
    *out = (FoundMethods){0};
    bool done = find_methods(out, &source, bytes, length, file, error) &&
                (!source.options->method || choose_method(out, source.options->method, error));
    tokens_clear(&source.tokens);
    if (!done)
        error_locate(error, file, text_string(&source.text));
    /* Finding the line of an error takes a pass over the text, so only the first few get it. */
    for (int k = 0, errors = 0; done && k < out->count; errors += out->items[k++].error != NULL)
        evaluate(&out->items[k], file, errors < LIMIT_EXCERPTS ? text_string(&source.text) : NULL);
    if (done && out->count == 1 && out->items[0].error) {
        *error = *out->items[0].error;
        done = false;
    }
    text_clear(&source.text);
    return done;
}

Tableau *read_text(const char *bytes, size_t length, const char *file, const ReadOptions *options,
                   Error *error) {
    FoundMethods methods;
    Tableau *tableau = NULL;
    bool done = read_methods(&methods, bytes, length, file, options, error);
    if (done && methods.count == 1) {
        tableau = methods.items[0].tableau;
        methods.items[0].tableau = NULL;
    } else if (done) {
        Text choices = {0};
        print_choices(&choices, &methods);
        (void)FAIL_IN(error, file, "expected one method, but there are %d: %s", methods.count,
                      text_string(&choices));
        text_clear(&choices);
    }
    found_methods_clear(&methods);
    return tableau;
}

Tableau *read_file(const char *path, const ReadOptions *options, Error *error) {
    Text bytes = {0};
    Tableau *tableau = file_read(&bytes, path, error)
                           ? read_text(text_string(&bytes), bytes.length, path, options, error)
                           : NULL;
    text_clear(&bytes);
    return tableau;
}

Expr read_expression(Tableau *tableau, const char *text, Error *error) {
    Constants constants = {.pool = tableau->expressions};
    Reader reader = {.dialect = DIALECT_PLAIN,
                     .options = &(ReadOptions){0},
                     .error = error,
                     .constants = &constants,
                     .named_in_pool = true};
    variables_init(&reader.variables);
    Expr value = parse_option(&reader, text);
    tableau->expressions = constants.pool;
    constants.pool = (ExprPool){0};
    reader_clear(&reader);
    constants_clear(&constants);
    return value;
}
