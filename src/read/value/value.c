#include "read/value/value.h"

#include <math.h>

#include "base/memory.h"
#include "read/collect/constant.h"

const char UNKNOWN_NAME[] = "'%s' has no constant value in this file";
const char UNKNOWN_FUNCTION[] = "unknown function '%s': programs are not run, so write the numbers "
                                "that it gives, or " PROBE_ADVICE;

void value_set_unknown(Value *out, const Token *culprit, const char *cause) {
    *out = (Value){.number = {EXPR_NONE, culprit->at}, .cause = cause, .culprit = culprit};
    out->slot = NO_SLOT;
    out->call = NO_CALL;
}

void value_set_name(Value *out, const Token *name) {
    value_set_unknown(out, name, UNKNOWN_NAME);
    out->name = name;
}

void value_set_number(Value *out, Reader *reader, Expr number, const Token *token,
                      const Error *error) {
    if (number != EXPR_NONE) {
        *out = (Value){VALUE_NUMBER, .number = {number, token->at}};
        return;
    }
    if (!reader->limit)
        reader->limit = memory_string(error->cause);
    value_set_unknown(out, token, reader->limit);
}

void value_set_literal(Value *out, Reader *reader, const char *text, const Token *token) {
    Error *error = &reader->constants->error;
    value_set_number(out, reader, expr_literal(reader_pool(reader), text, token->at, error), token,
                     error);
}

CellGrid *value_set_array(Value *out, Reader *reader, const Token *token) {
    *out = (Value){VALUE_ARRAY, .number = {EXPR_NONE, token->at}, .grid = NEW(CellGrid, 1)};
    return *APPEND(reader->grids, reader->grid_count) = out->grid;
}

bool value_afford(Value *x, Reader *reader, long cells, const Token *token) {
    _Static_assert(LIMIT_CELLS_READ == 6600000, "the message gives this number");
    bool affordable = reader->cells + cells <= LIMIT_CELLS_READ;
    if (affordable)
        reader->cells += cells;
    else
        value_set_unknown(x, token,
                          "the arrays and their copies exceed the limit of 6600000 entries");
    return affordable;
}

void value_own(Value *x, Reader *reader) {
    if (x->kind != VALUE_ARRAY || !x->borrowed)
        return;
    const CellGrid *source = x->grid;
    int skipped = x->raw ? grid_first_index(source, x->nested, reader->dialect) : 0;
    const Token *token = x->name ? x->name : reader->text.first;
    Value fresh;
    if (!value_afford(x, reader, grid_size(source) + source->count, token))
        return;
    x->grid = value_set_array(&fresh, reader, token);
    grid_copy(x->grid, source, x->nested ? skipped : 0, skipped);
    x->borrowed = x->raw = false;
}

void value_inherit_cause(Value *x, const Value *y) {
    if (x->cause)
        return;
    x->cause = y->cause;
    x->culprit = y->culprit;
}

bool value_report(const Reader *reader, const Value *x) {
    if (!x->cause)
        return FAIL_AT(reader->error, x->number.at, "expected one number, not an array");
    if ((x->cause == UNKNOWN_NAME || x->cause == UNKNOWN_FUNCTION) && !reader_in_program(reader))
        return constant_explain(reader, x->culprit, x->cause == UNKNOWN_FUNCTION);
    const char *mark = strstr(x->cause, "%s");
    if (!mark)
        return FAIL_AT(reader->error, x->culprit->at, "%s", x->cause);
    return FAIL_AT(reader->error, x->culprit->at, "%.*s%s%.40s%s", (int)(mark - x->cause), x->cause,
                   x->culprit->kind == TOKEN_COMMAND ? "\\" : "", x->culprit->text, mark + 2);
}

bool value_get_integer(int *out, const Reader *reader, const Value *x) {
    double value =
        x->kind == VALUE_NUMBER ? constants_estimate(reader->constants, x->number.expression) : NAN;
    bool whole = fabs(value) < 1e9 && value == floor(value);
    if (whole)
        *out = (int)value;
    return whole;
}

bool value_has_entries(const Value *x) {
    return x->kind == VALUE_ARRAY && !x->blank && grid_has_entries(x->grid);
}
