/* The ways to give a value that are not `name = value`. */
#include <stdlib.h>

#include "base/memory.h"
#include "read/collect/program.h"

/* #define NAME value */
static const Token *read_macro(Reader *reader, const Token *name) {
    const Token *end = token_line_end(name);
    if (end == name + 1 || name[1].gap == GAP_NONE)
        return end;
    Value value;
    reader->target = name;
    program_item(&value, reader, (Span){name + 1, end});
    assign(reader, &(Destination){.first = name, .name = name, .sign = name}, &value);
    reader->target = NULL;
    return end;
}

/* Fortran's DATA name /values/, name /values/. */
static const Token *read_data(Reader *reader, const Token *keyword) {
    const Token *end = token_line_end(keyword);
    for (const Token *first = keyword + 1; first < end && first->kind == TOKEN_NAME;) {
        Destination place = {.first = first, .name = first, .sign = first + 1};
        if (token_is(place.sign, "(") && place.sign->partner) {
            indices_add(&place.indices, (Span){first + 2, place.sign + place.sign->partner});
            place.sign += place.sign->partner + 1;
        }
        if (place.sign >= end || !token_is(place.sign, "/"))
            break;
        Span values = {place.sign + 1, span_find((Span){place.sign + 1, end}, "/")};
        Value value;
        reader->repeat_counts = true;
        if (span_has(values, ",*"))
            list_read(&value, reader, values, false);
        else
            parse_whole(&value, reader, values);
        reader->repeat_counts = false;
        assign(reader, &place, &value);
        first = values.end + 1 + token_is(values.end + (values.end < end), ",");
    }
    return end;
}

/* Fortran's associate (half => h/2). A name for a part of a work array stays an unknown. */
static const Token *read_associations(Reader *reader, const Token *opening) {
    for (Span rest = {opening + 1, opening + opening->partner};
         !span_is_empty(rest = span_trim(rest)); rest.first = span_find(rest, ",") + 1) {
        const Token *name = rest.first, *end = span_find(rest, ",");
        Value value;
        if (end - name < 3 || name->kind != TOKEN_NAME || !token_is(name + 1, ":"))
            continue;
        parse_whole(&value, reader, (Span){name + 2, end});
        if (value.kind != VALUE_OPAQUE)
            assign(reader, &(Destination){.first = name, .name = name, .sign = name + 1}, &value);
    }
    return opening + opening->partner + 1;
}

/* Eigen's and Armadillo's A << 0, 0, 0.5, 0; */
static const Token *read_stream(Reader *reader, Span rest) {
    const Token *name = rest.first, *end = span_find((Span){name + 3, rest.end}, ";<");
    Value value;
    if (token_is(end, "<") || !span_has((Span){name + 3, end}, ","))
        return NULL;
    list_read(&value, reader, (Span){name + 3, end}, false);
    assign(reader, &(Destination){.first = name, .name = name, .sign = name + 2}, &value);
    return end;
}

/* The name in C++'s `std::vector<double> row;`, or NULL. */
static const Token *declared_list(Span rest) {
    const Token *token = rest.first, *end = span_ahead(rest.first).end;
    while (token < end && token < rest.end &&
           (token->kind == TOKEN_NAME || token_among(token, ":: . < >")))
        token++;
    return token - rest.first > 4 && token_is(token, ";") && token_is(token - 2, ">") &&
                   token[-1].kind == TOKEN_NAME
               ? token - 1
               : NULL;
}

static const Token *read_empty_list(Reader *reader, const Token *name) {
    Value value;
    grid_add_row(value_set_array(&value, reader, name));
    assign(reader, &(Destination){.first = name, .name = name, .sign = name}, &value);
    return name + 1;
}

/* All values are read before any is assigned, as in b, bhat = bhat, b. */
static const Token *read_tuple(Reader *reader, const Token *first) {
    Statements members = {0};
    const Token *end = tuple_scan(&members, first, reader->dialect);
    Value *values = NEW(Value, members.count + 1);
    for (int k = 0; k < members.count; k++) {
        reader->target = members.items[k].target.name;
        program_item(&values[k], reader, members.items[k].value);
        value_own(&values[k], reader);
    }
    for (int k = 0; k < members.count; k++) {
        const NameTarget *target = &members.items[k].target;
        Destination place = {members.items[k].first, target->name, target->owner,
                             .sign = members.items[k].value.first - 1};
        for (int i = 0; i < target->index_count; i++)
            indices_add(&place.indices, target->index[i].written);
        assign(reader, &place, &values[k]);
    }
    reader->target = NULL;
    free(values);
    statements_clear(&members);
    return end;
}

const Token *declaration_read(Reader *reader, Span rest, bool line_start) {
    const Token *token = rest.first;
    Dialect dialect = reader->dialect;
    if (token_is(token, "#") && token_is_word(token + 1, "define") && token[2].kind == TOKEN_NAME)
        return read_macro(reader, token + 2);
    if (line_start && dialect == DIALECT_FORTRAN && token_is_word(token, "data") && token[1].gap &&
        !token_is(token + 1, "="))
        return read_data(reader, token);
    if (dialect == DIALECT_FORTRAN && token_is_word(token, "parameter") && token_is(token + 1, "("))
        return token + 2;
    if (dialect == DIALECT_FORTRAN && token_is_word(token, "allocate") && token_is(token + 1, "("))
        return token + 2 + token[1].partner;
    if (dialect == DIALECT_FORTRAN && token_is_word(token, "associate") && token_is(token + 1, "("))
        return read_associations(reader, token + 1);
    if (dialect == DIALECT_C && declared_list(rest))
        return read_empty_list(reader, declared_list(rest));
    if (dialect == DIALECT_C && token->kind == TOKEN_NAME && token + 3 < rest.end &&
        token_is(token + 1, "<") && token_is(token + 2, "<"))
        return read_stream(reader, rest);
    if (token_is_word(token, "let const var") &&
        (token_opens(token + 1) || (token[1].kind == TOKEN_NAME && token_is(token + 2, ","))))
        return read_tuple(reader, token + 1);
    return line_start && !(dialect & (DIALECT_C | DIALECT_FORTRAN)) ? read_tuple(reader, token)
                                                                    : NULL;
}

/* The items of a block sequence stand after dashes in one column. */
const Token *declaration_read_yaml(Value *out, Reader *reader, const Token *dash,
                                   const Token *end) {
    Value *items = NULL;
    int count = 0, column = dash->at.column;
    const Token *last = dash, *first = dash;
    for (; dash < end && token_is(dash, "-") && dash->at.column == column;
         dash = token_skip_line_ends(last)) {
        const Token *next = token_skip_line_ends(dash + 1);
        Value item;
        last = span_find((Span){next, end}, "\n");
        if (!token_is(next, "-") || !next[1].gap || next->at.column <= column) {
            program_item(&item, reader, (Span){next, last});
        } else if (parse_descend(&item, reader, 10, next)) {
            last = declaration_read_yaml(&item, reader, next, end);
            reader->depth -= 10;
        }
        *APPEND(items, count) = item;
    }
    list_join(out, reader, items, count, count && items[0].kind == VALUE_ARRAY, first);
    free(items);
    return last;
}
