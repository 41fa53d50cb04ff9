/* The scopes of the languages without braces. Python and YAML end a scope by indentation alone. The
   others end it by a keyword, whose indentation shows which scope it belongs to. */
#include "read/collect/program.h"

static const char ROUTINES[] = "function subroutine procedure def class struct classdef";
static const char ALTERNATIVES[] = "else elseif elif case otherwise";
static const char ENDS[] =
    "end endif enddo endfor endwhile endfunction endswitch endselect endsubroutine end_try_catch";

static const Token *last_part(const Token *token, const Token *end) {
    token += token < end && token_in(token, "(:");
    while (token + 2 < end && token_among(token + 1, ":: .") && token[2].kind == TOKEN_NAME)
        token += 2;
    return token < end && token->kind != TOKEN_SYMBOL && token->kind != TOKEN_NEWLINE ? token
                                                                                      : NULL;
}

const Token *nesting_label(Span header) {
    bool branch = span_has_word(header, "if elseif elif case");
    for (const Token *token = header.first; branch && token < header.end; token++)
        if (token->kind == TOKEN_STRING)
            return token;
    for (const Token *token = header.first; branch && token < header.end; token++)
        if (token_is(token, "==") || token_is_word(token, "case"))
            return last_part(token + 1, header.end);
    for (const Token *token = header.first; !branch && token + 1 < header.end;
         token += token->partner + 1) {
        if (token->kind != TOKEN_NAME)
            continue;
        const Token *next = token + 1 + (token_in(token + 1, "<{") ? token[1].partner + 1 : 0);
        if (token_is_word(token, "class struct mod namespace object classdef for") ||
            (token_is_word(token, "impl") && !span_has_word(header, "for")) ||
            (token_is_word(token, "subroutine function procedure") && next + 1 == header.end))
            return last_part(next, header.end);
        if (token_is(next, "=") && token_is_word(next + 1, "function"))
            return token;
        if (next >= header.end || !token_is(next, "(") ||
            token_is_word(token, "func function real pub"))
            continue;
        const Token *type = next + 1 + (token_is(next + 1, "(") ? next[1].partner + 1 : 0);
        if (token_is(type, "::") && type[1].kind == TOKEN_NAME && token_is(type + 2, ")"))
            return type + 1; /* Julia dispatches on the method's type */
        return token > header.first + 1 && token_is(token - 1, "::") ? token - 2 : token;
    }
    return NULL;
}

static void close_scopes(Variables *variables, int column) {
    while (variables->scope > 0 && variables->scopes[variables->scope].column >= column)
        scope_close_from(variables, variables->scope);
}

static Scope *open_scope(Variables *variables, ScopeKind kind, const Token *label,
                         const Token *first) {
    int depth = 0;
    for (int scope = variables->scope; scope > 0; scope = variables->scopes[scope].parent)
        if (++depth == LIMIT_NESTING)
            scope_close_from(variables, variables->scope);
    int index = scope_open(variables, kind, label, first);
    Scope *scope = &variables->scopes[index];
    scope->column = first->at.column;
    return scope;
}

static const Token *start_yaml_line(Variables *variables, const Token *first) {
    bool item = token_is(first, "-") && first[1].gap && first[1].kind == TOKEN_NAME;
    close_scopes(variables, first->at.column +
                                (item && !token_is(variables->scopes[variables->scope].start
                                                       ? variables->scopes[variables->scope].start
                                                       : first,
                                                   "-")));
    if (item)
        open_scope(variables, SCOPE_LIST, NULL, first++);
    const Token *colon = span_find(span_ahead(first), ":"),
                *next = token_skip_line_ends(colon + (colon->kind != TOKEN_END));
    if (!token_is(colon, ":") || !token_ends_line(colon + 1) ||
        next[token_is(next, "-")].kind != TOKEN_NAME || !span_has(span_ahead(next), ":"))
        return first;
    open_scope(variables, SCOPE_LIST, first, first);
    return colon + 1;
}

/* The end of the line, where brackets may continue it. */
static const Token *logical_end(const Token *token) {
    while (!token_ends_line(token))
        token += token->partner + 1;
    return token;
}

static void close_by_keyword(Variables *variables, const Token *first, bool routine) {
    int column = first->at.column;
    bool ends = token_is_word(first, ENDS) && !token_is(first + 1, "=");
    if (routine || token_is_word(first, "contains"))
        close_scopes(variables, column);
    if (!ends && !token_is_word(first, ALTERNATIVES))
        return;
    close_scopes(variables, column + 1);
    const Scope *scope = &variables->scopes[variables->scope];
    if (variables->scope == 0 || scope->column != column || (!ends && scope->kind != SCOPE_BRANCH))
        return;
    bool last_case = ends && token_is_word(scope->start, "case otherwise");
    scope_close_from(variables, variables->scope);
    if (last_case && variables->scope > 0 && variables->scopes[variables->scope].column == column)
        scope_close_from(variables, variables->scope);
}

const Token *nesting_start_line(Reader *reader, const Token *first) {
    Variables *variables = &reader->variables;
    Dialect dialect = reader->dialect;
    if (dialect == DIALECT_YAML)
        return start_yaml_line(variables, first);
    if (dialect & (DIALECT_MATHEMATICA | DIALECT_JSON))
        return first;
    first += dialect == DIALECT_FORTRAN && first->kind == TOKEN_NUMBER; /* a label */
    Span line = {first, logical_end(first)}, start = span_ahead(first);
    start.end = span_find(start, dialect == DIALECT_FORTRAN ? "=" : "=(");
    bool routine = span_has_word(start, ROUTINES) && !token_is_word(first, ENDS) &&
                   (dialect == DIALECT_PYTHON || !token_is_word(first, "class"));
    if (dialect == DIALECT_PYTHON)
        close_scopes(variables, first->at.column);
    else
        close_by_keyword(variables, first, routine);
    bool loop = token_is_word(first, "for while do parfor"),
         alternative = token_is_word(first, ALTERNATIVES);
    bool branch = alternative || token_is_word(first, "if");
    if (span_is_empty(line) || token_is(first + 1, "=") ||
        !(routine || loop || branch || token_is_word(first, "switch select try begin let")))
        return first;
    Span header = {first, line.end - first < 8L * LIMIT_LOOKAHEAD ? line.end
                                                                  : first + 8L * LIMIT_LOOKAHEAD};
    Scope *scope = open_scope(variables,
                              routine  ? SCOPE_ROUTINE
                              : loop   ? SCOPE_LOOP
                              : branch ? SCOPE_BRANCH
                                       : SCOPE_BLOCK,
                              routine || branch ? nesting_label(header) : NULL, first);
    scope->alternative = alternative;
    if (dialect == DIALECT_FORTRAN)
        scope->brief = (token_is_word(first, "if") && !token_is_word(line.end - 1, "then")) ||
                       (loop && first[1].kind == TOKEN_NUMBER);
    else
        scope->brief = dialect != DIALECT_PYTHON &&
                       token_is_word(line.end - 1 - token_is(line.end - 1, ";"), ENDS);
    const Token *counter = first + 1 + (first[1].kind == TOKEN_NUMBER || token_is(first + 1, "("));
    /* In Python a statement may follow the colon. */
    const Token *body = dialect == DIALECT_PYTHON && !routine ? span_find(line, ":") : line.end;
    if (loop && counter < body && counter->kind == TOKEN_NAME && !token_is_word(first, "while")) {
        loop_read_header(scope, (Span){counter, body}, dialect);
        assign_unknown(reader, counter);
        return body < line.end ? body + 1 : counter + 1;
    }
    if (body < line.end)
        return body + 1;
    return routine && (dialect & (DIALECT_FORTRAN | DIALECT_MATLAB)) ? line.end : first + 1;
}
