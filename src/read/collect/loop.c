/* Counted loops. An assignment to the entries of a table is repeated for each value of the counters
   around it, as in `for i in 2:7; A[i,i] = g; end`. Other statements in a loop are followed only
   once. */
#include "read/collect/program.h"
#include "read/syntax/vocabulary.h"

/* C's `int i = 0; i < n; i++`. */
static void read_three_parts(Scope *loop, Span header) {
    const Token *sign = span_find(header, "="), *first = span_find(header, ";");
    const Token *second =
        first < header.end ? span_find((Span){first + 1, header.end}, ";") : first;
    if (header.end - second != 4)
        return;
    const Token *step = second + 1 + (second[1].kind == TOKEN_NAME);
    if (sign >= first || sign == header.first || !token_among(first + 2, "< <=") ||
        strcmp(first[1].text, sign[-1].text) != 0 || !token_is(step, "+") ||
        !token_is(step + 1, "+"))
        return;
    loop->counter = sign - 1;
    loop->bounds[0] = (Span){sign + 1, first};
    loop->bounds[1] = (Span){first + 3, second};
    loop->inclusive = token_is(first + 2, "<=");
}

void loop_read_header(Scope *loop, Span header, Dialect dialect) {
    if (header.end - header.first > 2L * LIMIT_LOOKAHEAD || header.end - header.first < 3)
        return;
    if (token_is(header.first, "(") && header.first->partner)
        header = (Span){header.first + 1, header.first + header.first->partner};
    if (span_has(header, ";") && dialect == DIALECT_C) {
        read_three_parts(loop, header);
        return;
    }
    if (header.first->kind != TOKEN_NAME ||
        !(token_is(header.first + 1, "=") || token_is_word(header.first + 1, "in")))
        return;
    Span range = {header.first + 2, span_find(header, dialect == DIALECT_FORTRAN ? ";" : ";,")};
    bool python = token_is_word(range.first, "range") && range.first[1].partner;
    if (python)
        range = (Span){range.first + 2, range.first + 1 + range.first[1].partner};
    const char *separators = python || dialect == DIALECT_FORTRAN ? "," : ":";
    const Token *middle = span_find(range, separators);
    Span last = {middle + 1 + (middle < range.end && token_is(middle + 1, "=")), range.end};
    if (middle == range.end ? !python : span_has(last, separators))
        return;
    loop->counter = header.first;
    loop->bounds[0] = (Span){range.first, middle == range.end ? range.first : middle};
    loop->bounds[1] = middle == range.end ? range : last;
    loop->inclusive = !python && (dialect != DIALECT_C || last.first > middle + 1);
}

bool loop_counter_value(Value *out, Reader *reader, const Token *name) {
    for (int k = 0; k < reader->counter_count; k++)
        if (strcmp(reader->counters[k].name, name->text) == 0) {
            char digits[16];
            snprintf(digits, sizeof digits, "%d", reader->counters[k].value);
            value_set_literal(out, reader, digits, name);
            return true;
        }
    return false;
}

static bool read_bounds(int bounds[2], Reader *reader, const Scope *loop) {
    for (int k = 0; k < 2; k++) {
        Value value;
        bounds[k] = 0;
        if (span_is_empty(loop->bounds[k]))
            continue;
        parse_whole(&value, reader, loop->bounds[k]);
        if (!value_get_integer(&bounds[k], reader, &value) || bounds[k] < 0 ||
            bounds[k] > LIMIT_LAYOUT_STAGES)
            return false;
    }
    bounds[1] += loop->inclusive;
    return true;
}

/* loops[0] is the innermost. Returns the end of the statement, or NULL if some bound is not a
   constant. */
static const Token *repeat(Reader *reader, const int *loops, int count, Span statement) {
    Value value;
    if (count == 0) {
        Span rest = statement;
        assignment_read(&value, reader, &rest);
        reader->repeated += rest.first - statement.first;
        return reader->repeated <= LIMIT_REPEATED_TOKENS ? rest.first : NULL;
    }
    Scope loop = reader->variables.scopes[loops[count - 1]];
    int bounds[2], k = reader->counter_count;
    const Token *end = read_bounds(bounds, reader, &loop) ? statement.first : NULL;
    reader->counters[reader->counter_count++].name = loop.counter->text;
    for (reader->counters[k].value = bounds[0]; end && reader->counters[k].value < bounds[1];
         reader->counters[k].value++) {
        const Token *next = repeat(reader, loops, count - 1, statement);
        end = next == statement.first ? end : next;
    }
    reader->counter_count--;
    return end;
}

bool loop_repeat(Reader *reader, const Destination *place, Span *rest) {
    const Scope *scopes = reader->variables.scopes;
    if (reader->counter_count || !place->indices.count ||
        !scopes[reader->variables.scope].in_loop ||
        !(place->coupling || name_suggests_block(place->name->text)) ||
        reader->repeated > LIMIT_REPEATED_TOKENS)
        return false;
    int loops[ARRAY_RANK], count = 0;
    for (int scope = reader->variables.scope; scopes[scope].in_loop; scope = scopes[scope].parent) {
        if (scopes[scope].kind == SCOPE_BRANCH ||
            (scopes[scope].kind == SCOPE_LOOP && (!scopes[scope].counter || count == ARRAY_RANK)))
            return false;
        if (scopes[scope].kind == SCOPE_LOOP)
            loops[count++] = scope;
    }
    const Token *end = repeat(reader, loops, count, *rest);
    bool repeated = end && end != rest->first;
    rest->first = repeated ? end : rest->first;
    return repeated;
}
