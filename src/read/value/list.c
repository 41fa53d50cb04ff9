/* Lists in brackets, and the bare rows of typed text. */
#include <stdlib.h>

#include "base/memory.h"
#include "read/collect/program.h"
#include "read/value/parser.h"

/* A list takes several times the stack of a bracket, so it counts as this many. */
enum { LIST_NESTING_COST = 10 };

typedef struct {
    Value *items;
    int count;
    bool keywords; /* it has assignments too, so it is a record and not an array */
} ListItems;

/* Round brackets make a list only if they contain several entries. In plain text and LaTeX, the
   same holds for other brackets if more of an expression follows. */
bool list_starts(Span span, const Token *closing, Dialect dialect) {
    Span inside = {span.first + 1, closing};
    if (span_has(inside, (dialect & ANY_CODE) ? ",;=" : ",;"))
        return true;
    if (token_is(span.first, "("))
        return span_is_empty(inside) ? (dialect & ANY_CODE) != 0
                                     : dialect == DIALECT_PLAIN && closing + 1 == span.end &&
                                           cells_are_several(inside);
    return (dialect & ANY_CODE) || closing + 1 == span.end || token_in(closing + 1, ",;'") ||
           token_ends_line(closing + 1) || token_opens(inside.first) || cells_are_several(inside) ||
           span_has(inside, "\n");
}

/* In Fortran's DATA statement, 3*0.5 is three entries. */
static int take_repeat_count(const Reader *reader, Span *span) {
    int count = token_integer(span->first);
    if (!reader->repeat_counts || count < 1 || count > LIMIT_ENTRIES ||
        span->first + 2 >= span->end || !token_is(span->first + 1, "*"))
        return 1;
    span->first += 2;
    return count;
}

static void read_item(ListItems *list, Reader *reader, Span span, bool blanks) {
    int copies = take_repeat_count(reader, &span);
    Value *item = APPEND(list->items, list->count);
    if (span_is_empty(span) && blanks) {
        *item = (Value){VALUE_NUMBER, .number = left_out()};
    } else if (span_is_empty(span)) {
        value_set_unknown(item, span.first, "an entry is missing before this comma");
    } else if (!reader_in_program(reader)) {
        parse_whole(item, reader, span);
        item->number.at = span.first->at;
    } else if (!program_item(item, reader, span)) {
        list->count--;
        list->keywords = true;
        return;
    }
    for (Value copy = *item;
         copies > 1 && copy.kind == VALUE_NUMBER && value_afford(&copy, reader, 1, span.first);
         copies--)
        *APPEND(list->items, list->count) = copy;
}

/* Puts an item into the grid, with its first entry at this place. */
static void place(Value *array, Reader *reader, Value *item, int row, int column, const Token *at) {
    value_inherit_cause(array, item);
    if (item->kind != VALUE_ARRAY) {
        form_finish(item, reader, NULL, at);
        *grid_place(array->grid, row, column) =
            item->kind == VALUE_NUMBER ? item->number : left_out();
        return;
    }
    array->grid->ambiguous |= item->grid->ambiguous;
    for (int i = 0; i < item->grid->count; i++) {
        const CellRow *source = &item->grid->rows[i];
        while (array->grid->count <= row + i)
            grid_add_row(array->grid);
        array->grid->rows[row + i].narrow |= source->narrow;
        array->grid->rows[row + i].joined |= source->joined;
        for (int j = 0; j < source->count; j++)
            *grid_place(array->grid, row + i, column + j) = source->cells[j];
    }
    grid_clear(item->grid);
}

/* Adds the items below the rows so far. */
static void add_items(Value *array, Reader *reader, Value *items, int count, bool as_rows,
                      const Token *at) {
    int row = array->grid->count, column = 0;
    for (Value *item = items; item != ADVANCE(items, count) && array->kind == VALUE_ARRAY; item++) {
        value_own(item, reader);
        bool list = item->kind == VALUE_ARRAY;
        if (!value_afford(array, reader, list ? grid_size(item->grid) : 1, at))
            return;
        if (list && ((as_rows && count > 1) || reader->dialect == DIALECT_R) && !item->nested &&
            (grid_width(item->grid) <= 1 || !as_rows))
            grid_reshape(item->grid, 0);
        int width = list ? grid_width(item->grid) : 1;
        if (list && as_rows && item->grid->count > 1 && count > 1 && !reader_in_program(reader))
            value_inherit_cause(
                array, &(Value){.cause = "expected a row here, not a matrix", .culprit = at});
        if (as_rows && (list || item->blank))
            grid_add_row(array->grid);
        if (list || !item->blank || !as_rows)
            place(array, reader, item, row, column, at);
        if (as_rows)
            row = array->grid->count;
        else
            column += width;
    }
}

void list_join(Value *out, Reader *reader, Value *items, int count, bool as_rows, const Token *at) {
    value_set_array(out, reader, at);
    out->nested = as_rows;
    add_items(out, reader, items, count, as_rows, at);
}

static bool is_matrix(const Value *x) {
    return x->kind == VALUE_ARRAY && (x->nested || (x->grid->count > 1 && grid_width(x->grid) > 1));
}

/* Whether a program's list holds unlike things, such as a matrix and its weights. */
static bool is_record(const ListItems *row) {
    int arrays = 0, nulls = 0;
    for (const Value *item = row->items; item != ADVANCE(row->items, row->count); item++) {
        if (is_matrix(item) && row->count > 1)
            return true;
        arrays += item->kind == VALUE_ARRAY;
        nulls += item->kind != VALUE_ARRAY && item->blank;
    }
    return row->keywords ||
           (arrays && arrays + nulls < row->count && (arrays > 1 || row->count > 2));
}

static bool holds_rows(const Reader *reader, const ListItems *row, const CellSpans *cells) {
    if (reader->dialect == DIALECT_MATLAB
            ? !token_is(cells->items[0].first - 1, "{")
            : reader->dialect == DIALECT_JULIA && !cells->commas && row->count > 1)
        return false;
    for (int k = 0; k < row->count; k++)
        if (!row->items[k].blank || row->items[k].kind == VALUE_ARRAY)
            return row->items[k].kind == VALUE_ARRAY && reader->dialect != DIALECT_FORTRAN;
    return false;
}

/* Returns false if the row is a record. Its arrays are then collected one by one. */
static bool read_row(Value *array, Reader *reader, Span span, CellRules rules) {
    CellSpans cells = {0};
    ListItems row = {0};
    cells_split(&cells, reader, span, rules);
    for (int k = 0; k < cells.count; k++)
        read_item(&row, reader, cells.items[k], rules.blanks);
    bool as_rows = row.count && holds_rows(reader, &row, &cells);
    bool record = reader_in_program(reader) &&
                  (row.keywords || !(reader->dialect & (DIALECT_MATLAB | DIALECT_FORTRAN))) &&
                  is_record(&row);
    int first = array->grid->count;
    if (record) {
        variables_add_unnamed(reader, row.items, row.count, span.first);
    } else if (row.count) {
        array->nested |= as_rows && (row.count > 1 || reader_in_program(reader)
                                         ? reader->dialect != DIALECT_JULIA || cells.commas ||
                                               row.items[0].nested
                                         : row.items[0].nested);
        add_items(array, reader, row.items, row.count, as_rows, span.first);
    } else {
        grid_add_row(array->grid);
    }
    if (array->kind == VALUE_ARRAY && array->grid->count > first) {
        array->grid->rows[first].narrow |= cells.narrow;
        array->grid->rows[first].joined |= cells.joined;
        array->grid->ambiguous |= cells.ambiguous;
    }
    free(cells.items);
    free(row.items);
    return !record;
}

bool list_read_row(CellGrid *grid, Reader *reader, Span span, CellRules rules) {
    Value array = {VALUE_ARRAY, .grid = grid};
    int rows = grid->count;
    read_row(&array, reader, span, rules);
    if (array.cause)
        return value_report(reader, &array);
    return grid->count == rows + 1 ||
           FAIL_AT(reader->error, span.first->at, "expected a row here, not a matrix");
}

/* A row continues after a line that ends in an operator. */
static const Token *row_end(Span span, bool by_lines) {
    const Token *end = span_find(span, by_lines ? ";\n" : ";");
    while (end < span.end && end > span.first && end->kind == TOKEN_NEWLINE &&
           token_among(end - 1, OPERATORS))
        end = span_find((Span){end + 1, span.end}, ";\n");
    return end;
}

static void read_rows(Value *out, Reader *reader, Span span, bool brackets) {
    Dialect dialect = reader->dialect;
    bool by_lines = dialect == DIALECT_JULIA
                        ? !token_is(span_find(span, ",;\n"), ",")
                        : !reader_in_program(reader) || dialect == DIALECT_MATLAB;
    CellRules rules = {.brackets = brackets, .blanks = dialect == DIALECT_LATEX};
    bool array = true;
    while (!span_is_empty(span = span_trim(span)) && out->kind == VALUE_ARRAY) {
        const Token *end = row_end(span, by_lines);
        if (end > span.first)
            array &= read_row(out, reader, (Span){span.first, end}, rules);
        span.first = end + 1;
    }
    if (!array)
        value_set_unknown(out, span.end, "expected an array, not a record");
}

/* [float(x)/6 for x in v] is float(v)/6, since arrays are converted and scaled entry by entry. */
static bool read_comprehension(Value *out, Reader *reader, Span span) {
    const Token *word = span.first;
    int uses = 0;
    while (word < span.end && !token_is_word(word, "for"))
        word += word->partner + 1;
    if (span.end - word < 4 || word[1].kind != TOKEN_NAME || !token_is_word(word + 2, "in") ||
        word - span.first > LIMIT_LOOKAHEAD)
        return false;
    for (const Token *token = span.first; token < word; token++)
        uses += token_in(token, "[+-") ? 2 : token_equals(token, TOKEN_NAME, word[1].text);
    Value list;
    if (uses != 1 ||
        (parse_whole(&list, reader, (Span){word + 3, span.end}), !value_has_entries(&list)))
        return false;
    value_own(&list, reader);
    list.python_list = false;
    Variable *item = variables_add(&reader->variables, word + 1, NULL, NO_SLOT, word[1].at);
    item->value = list;
    int index = reader->variables.count - 1;
    parse_whole(out, reader, (Span){span.first, word});
    out->name = NULL;
    value_set_name(&reader->variables.items[index].value, word + 1);
    return true;
}

/* Whether this is Rust's [0.0; 4]. */
static bool is_repeated_zero(const Reader *reader, Span span) {
    const Token *semicolon = span_find(span, ";");
    return reader->dialect == DIALECT_C && token_is(span.first - 1, "[") &&
           semicolon == span.end - 2 &&
           (token_integer(span.first) == 0 || token_is(span.first, "["));
}

void list_read(Value *out, Reader *reader, Span span, bool brackets) {
    const Token *opening = span.first - brackets;
    if (!parse_descend(out, reader, LIST_NESTING_COST, opening))
        return;
    bool program = reader_in_program(reader), by_lines = reader->by_lines;
    int scope = program ? scope_open(&reader->variables, SCOPE_LIST, reader->target, opening) : 0;
    value_set_array(out, reader, opening);
    reader->by_lines = false;
    for (const Token *token = span.first; token < span.end && token < span.first + 8; token++)
        if (token_is(token, "::") && reader->dialect == DIALECT_FORTRAN)
            span.first = token + 1; /* after a short type, as in [real(kind=dp) :: 1, 2] */
    if (brackets && is_repeated_zero(reader, span)) {
        out->blank = true;
    } else if (program && token_is(opening, "{") && (reader->dialect & ANY_BRACED) &&
               (reader->dialect == DIALECT_R || span_has(span, ";"))) {
        reader->variables.scopes[scope].kind = SCOPE_ROUTINE;
        reader->variables.scopes[scope].routine = scope;
        program_run(reader, span);
        value_set_unknown(out, opening, "expected an array, not statements");
    } else {
        if (!program || !read_comprehension(out, reader, span_trim(span)))
            read_rows(out, reader, span_trim(span), brackets);
        out->python_list = reader->dialect == DIALECT_PYTHON && out->kind == VALUE_ARRAY;
    }
    if (program)
        scope_close_from(&reader->variables, scope);
    reader->by_lines = by_lines;
    reader->depth -= LIST_NESTING_COST;
}
