/* Arithmetic on numbers and arrays. Anything else is left to form.c. */
#include "read/reader.h"

static void apply(Value *out, Reader *reader, ExprKind kind, Expr x, Expr y, const Token *sign) {
    Error *error = &reader->constants->error;
    value_set_number(out, reader, expr_operation(reader_pool(reader), kind, x, y, sign->at, error),
                     sign, error);
}

/* Replaces each nonzero entry e by e op factor. */
static void scale_array(Value *x, Reader *reader, ExprKind kind, Expr factor, const Token *sign) {
    value_own(x, reader);
    if (x->kind != VALUE_ARRAY || !value_afford(x, reader, grid_size(x->grid), sign))
        return;
    x->name = NULL;
    x->python_list = false;
    for (CellRow *row = x->grid->rows; row != ADVANCE(x->grid->rows, x->grid->count); row++)
        for (Entry *cell = row->cells; cell != ADVANCE(row->cells, row->count); cell++) {
            if (is_zero_cell(*cell))
                continue;
            Value result;
            apply(&result, reader, kind, cell->expression, factor, sign);
            cell->expression = result.number.expression;
            value_inherit_cause(x, &result);
        }
}

/* Outside a program, brackets around one number may only group. */
static void unwrap(Value *x, const Reader *reader) {
    if (x->kind != VALUE_ARRAY || reader_in_program(reader) || x->cause || x->grid->count != 1 ||
        x->grid->rows[0].count != 1 || x->raw)
        return;
    Entry cell = x->grid->rows[0].cells[0];
    *x = (Value){VALUE_NUMBER,
                 .number = {is_zero_cell(cell) ? EXPR_ZERO : cell.expression, cell.at}};
}

void value_unary(Value *x, Reader *reader, ExprKind kind, const Token *sign) {
    unwrap(x, reader);
    if (x->kind == VALUE_NUMBER)
        apply(x, reader, kind, x->number.expression, EXPR_NONE, sign);
    else if (kind != EXPR_NEGATE)
        form_abandon(x, reader, sign);
    else if (x->kind == VALUE_ARRAY && !(x->blank && x->name))
        scale_array(x, reader, kind, EXPR_NONE, sign);
    else
        form_negate(x, reader, sign);
}

void value_transpose(Value *x, Reader *reader, const Token *sign) {
    value_own(x, reader);
    if (x->kind != VALUE_ARRAY ||
        !value_afford(x, reader, (long)x->grid->count * grid_width(x->grid), sign))
        return;
    if (x->nested || reader->dialect != DIALECT_PYTHON)
        grid_transpose(x->grid);
    x->name = x->blank ? x->name : NULL;
}

/* Appends `copies` of a Python list: of rows if it is nested, or else of numbers. */
static void join_lists(Value *x, Reader *reader, const Value *y, int copies, const Token *sign) {
    const CellGrid *more = y->grid;
    if (!value_afford(x, reader, copies * (grid_size(more) + 1 + more->count), sign))
        return;
    x->nested |= y->nested;
    x->python_list = true;
    x->name = NULL;
    value_inherit_cause(x, y);
    for (int k = 0; k < copies; k++)
        for (int i = 0; i < more->count; i++)
            if (y->nested || !x->grid->count)
                grid_add_copy(x->grid, &more->rows[i]);
            else
                for (int j = 0; j < more->rows[i].count; j++)
                    row_add(x->grid->rows, more->rows[i].cells[j]);
}

static void add_arrays(Value *x, Reader *reader, ExprKind kind, const Value *y, const Token *sign) {
    if (x->grid->count != y->grid->count || grid_width(x->grid) != grid_width(y->grid)) {
        value_inherit_cause(x, y);
        value_inherit_cause(
            x, &(Value){.cause = "the two sides of '%s' have different shapes", .culprit = sign});
        return;
    }
    *x = (Value){VALUE_ARRAY,     .nested = x->nested, .number = x->number,
                 .grid = x->grid, .cause = x->cause,   .culprit = x->culprit};
    value_inherit_cause(x, y);
    for (int i = 0; i < y->grid->count; i++)
        for (int j = 0; j < y->grid->rows[i].count; j++) {
            Entry term = y->grid->rows[i].cells[j], *sum = grid_place(x->grid, i, j);
            Error *error = &reader->constants->error;
            sum->at = is_zero_cell(*sum) && !is_zero_cell(term) ? term.at : sum->at;
            if (!cell_add(sum, kind, term, reader_pool(reader), error)) {
                value_set_number(x, reader, EXPR_NONE, sign, error);
                return;
            }
        }
}

/* At least one operand is an array, and the other is constant too. */
static void combine_arrays(Value *x, Reader *reader, ExprKind kind, Value *y, const Token *sign) {
    if (x->kind == VALUE_NUMBER && kind == EXPR_MULTIPLY) {
        Value factor = *x;
        *x = *y;
        *y = factor;
    }
    value_own(x, reader);
    value_own(y, reader);
    bool sum = kind == EXPR_ADD || kind == EXPR_SUBTRACT, array = x->kind == VALUE_ARRAY;
    int copies;
    if (array && y->kind == VALUE_ARRAY && sum) {
        if (kind == EXPR_ADD && x->python_list && y->python_list)
            join_lists(x, reader, y, 1, sign);
        else
            add_arrays(x, reader, kind, y, sign);
    } else if (array && x->python_list && kind == EXPR_MULTIPLY &&
               value_get_integer(&copies, reader, y) && copies >= 0) {
        *y = *x;
        value_set_array(x, reader, sign);
        x->number.at = y->number.at;
        join_lists(x, reader, y, copies, sign);
    } else if (array && y->kind == VALUE_NUMBER && (kind == EXPR_MULTIPLY || kind == EXPR_DIVIDE)) {
        scale_array(x, reader, kind, constants_share(reader->constants, y->number), sign);
    } else {
        if (!array)
            *x = *y;
        value_inherit_cause(
            x,
            &(Value){.cause = sum ? "only an array can be added to an array"
                                  : "an array can only be transposed, scaled, or added to another",
                     .culprit = sign});
        x->name = NULL;
    }
}

/* A variable that was only allocated may have been filled by a call. */
static bool is_constant(const Value *x, const Value *other) {
    return x->kind == VALUE_NUMBER ||
           (x->kind == VALUE_ARRAY && (!x->blank || !x->name || value_has_entries(other)));
}

void value_binary(Value *x, Reader *reader, ExprKind kind, Value *y, const Token *sign) {
    unwrap(x, reader);
    unwrap(y, reader);
    if (x->kind == VALUE_NUMBER && y->kind == VALUE_NUMBER) {
        /* An entry such as c[2] - 0.25 stands here, and not where c[2] was given. */
        bool elsewhere = (kind == EXPR_ADD || kind == EXPR_SUBTRACT) && reader_in_program(reader) &&
                         reader->outermost &&
                         position_compare(x->number.at, reader->outermost->at) < 0 &&
                         position_compare(y->number.at, sign->at) > 0;
        Position at = elsewhere ? y->number.at : x->number.at;
        apply(x, reader, kind, x->number.expression, y->number.expression, sign);
        x->number.at = at;
    } else if (is_constant(x, y) && is_constant(y, x)) {
        combine_arrays(x, reader, kind, y, sign);
    } else if (x->kind == VALUE_ARRAY && !x->name && !x->blank) {
        value_inherit_cause(x, y); /* its numbers may still be those of a table */
        form_abandon(y, reader, sign);
    } else {
        form_binary(x, reader, kind, y, sign);
    }
}
