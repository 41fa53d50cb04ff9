/* The assignments of a program, to a whole variable or to some of its entries. */
#include <math.h>

#include "base/memory.h"
#include "read/collect/constant.h"
#include "read/collect/program.h"
#include "read/named.h"
#include "read/syntax/vocabulary.h"

static bool is_member_sign(const Token *token) {
    return token_among(token, "-> . % :: $") && token[1].kind == TOKEN_NAME;
}

/* Mathematica's Subscript[a, 2, 1]. */
static const Token *read_spelt_subscript(Destination *place, const Token *first) {
    place->name = first + 2;
    indices_add(&place->indices, (Span){first + 4, first + 1 + first[1].partner});
    return first + 2 + first[1].partner;
}

/* The couplings of a multirate method have three indices: W[1][i][j] is an entry of W1. */
static bool read_coupling(Destination *place, Reader *reader, const Token *opening) {
    static const char NAMES[2][COUPLING_POWERS][3] = {{"W0", "W1", "W2", "W3", "W4", "W5"},
                                                      {"G0", "G1", "G2", "G3", "G4", "G5"}};
    int power = opening->partner == 2 ? token_integer(opening + 1) : -1;
    if (place->coupling || place->indices.count || power < 0 || power >= COUPLING_POWERS ||
        !token_is_word(place->name, "W G") || !token_is(opening + 3, "[") || !opening[3].partner ||
        !token_is(opening + 4 + opening[3].partner, "["))
        return false;
    Token *name = variables_token(&reader->variables, *place->name);
    name->text = NAMES[token_is_word(name, "G")][power];
    place->coupling = name;
    return true;
}

static const Token *read_destination(Destination *place, Reader *reader, const Token *first) {
    *place = (Destination){.first = first, .name = first};
    const Token *next = first + 1;
    if (token_is(first, "(") && token_is(first + 1, "*") && first->partner == 3) {
        const Scope *scopes = reader->variables.scopes;
        const Token *own = scopes[scopes[reader->variables.scope].routine].label;
        place->name = token_is_word(first + 2, "this") && own ? own : first + 2;
        next = first + 4;
    } else if (token_is_word(first, "Subscript") && token_is(next, "[") && next->partner > 3) {
        return read_spelt_subscript(place, first);
    } else if (first->kind != TOKEN_NAME) {
        return first->kind == TOKEN_STRING ? next : NULL;
    }
    for (int parts = 0; parts < LIMIT_MEMBER_DEPTH; parts++) {
        if (is_member_sign(next) && ((reader->dialect & ANY_BRACED) || !token_is(next, "::")) &&
            reader->dialect != DIALECT_MATHEMATICA) {
            if (!token_is_word(next + 1, "at coeffRef") || !token_is(next + 2, "("))
                *place = (Destination){.first = first, .name = next + 1, .owner = place->name};
            next += 2;
        } else if (token_is(next, "[") && read_coupling(place, reader, next)) {
            next += next->partner + 1;
        } else if (token_in(next, "[(") && next->partner) {
            int doubled = reader->dialect == DIALECT_MATHEMATICA && token_is(next + 1, "[");
            indices_add(&place->indices,
                        (Span){next + 1 + doubled, next + next->partner - doubled});
            next += next->partner + 1;
        } else {
            break;
        }
    }
    return next;
}

/* Skips the type in `A: Matrix = ...`, `b::Vector{T} = ...` or Go's `var g float64 = ...`. */
static const Token *skip_type(const Reader *reader, const Token *first, const Token *next) {
    bool go = first > reader->text.first && token_is_word(first - 1, "var const") &&
              (token_is_word(next, "float64 float32") || (token_is(next, "[") && next->gap));
    if (!go && !token_is(next, reader->dialect == DIALECT_JULIA ? "::" : ":"))
        return next;
    const Token *token = next;
    for (int k = 0; k < LIMIT_LOOKAHEAD && !token_ends_line(token) && !token_in(token, "=,;)}]");
         k++)
        token += token->partner + 1;
    bool statement = token_is_word(first, "else try default public private");
    return token_is(token, "=") && !statement && reader->dialect != DIALECT_YAML ? token : next;
}

/* Whether a colon or a brace gives a value: in a dictionary, or in std::array<double, 2> b{0,
   1}. */
static bool initialises(const Reader *reader, const Destination *place, const Token *sign) {
    const Token *before = place->first - (place->first > reader->text.first);
    if (token_is(sign, "{"))
        return reader->dialect == DIALECT_C && sign->partner && !reader->in_value &&
               (token_in(before, ">,:") ||
                (before->kind == TOKEN_NAME && name_is_wrapper(before->text))) &&
               !span_has((Span){sign + 1, sign + sign->partner}, ";=") && !token_is(sign - 1, ")");
    if (token_is(sign, "->"))
        return reader->dialect == DIALECT_MATHEMATICA;
    if (!token_is(sign, ":") || sign != place->first + 1)
        return false;
    return place->name->kind == TOKEN_STRING || reader->dialect == DIALECT_YAML ||
           ((reader->dialect & (DIALECT_C | DIALECT_JSON)) &&
            !token_is_word(place->name, "default public private protected") &&
            (token_in(before, "{,(") || before->kind == TOKEN_NEWLINE));
}

/* In C and Fortran, the indices of a declaration are its sizes. */
static bool is_declaration(const Reader *reader, const Destination *place) {
    const Token *before = place->first - (place->first > reader->text.first);
    while (before > reader->text.first && before->kind == TOKEN_NEWLINE &&
           reader->dialect == DIALECT_C && place->first - before < LIMIT_LOOKAHEAD)
        before--;
    if (!(reader->dialect & (DIALECT_C | DIALECT_FORTRAN)) || before == place->first ||
        token_is(place->first, "("))
        return false;
    if (span_is_empty(place->indices.spans[0]))
        return true;
    return token_among(before, ":: , * & > (") ||
           (before->kind == TOKEN_NAME && !token_is_word(before, "else do then"));
}

static void record_setting(Reader *reader, const Destination *place, Span value) {
    SettingKind kind;
    /* SUNDIALS keeps the orders in B->q and B->p. */
    bool sundials =
        reader->dialect == DIALECT_C && place->owner &&
        (token_equals(place->name, TOKEN_NAME, "p") || token_equals(place->name, TOKEN_NAME, "q"));
    if (sundials)
        kind = token_is_word(place->name, "q") ? SETTING_ORDER : SETTING_EMBEDDED_ORDER;
    else if (place->indices.count || !statement_setting_named(&kind, place->name->text))
        return;
    Statement *setting =
        statements_add(&reader->settings, STATEMENT_SETTING, place->first, span_trim(value));
    setting->setting = kind;
    setting->sign = place->sign;
    setting->target = target_named(place->name);
    setting->scope = reader->variables.scope;
}

/* Python's b = 1/6, 2/3, 1/6 has no brackets. */
static const Token *bare_tuple_end(const Reader *reader, Span rest) {
    if (!(reader->dialect & (DIALECT_PYTHON | DIALECT_JULIA)) || reader->depth > 0)
        return NULL;
    const Token *end = span_find(rest, ";\n=");
    return span_has((Span){rest.first, end}, ",") && !token_is(end, "=") && !token_is(end - 1, ",")
               ? end
               : NULL;
}

static void read_value(Value *out, Reader *reader, Span *rest) {
    const Token *first = token_skip_line_ends(rest->first), *end = bare_tuple_end(reader, *rest);
    if (reader->dialect == DIALECT_YAML && first > rest->first && token_is(first, "-")) {
        rest->first = declaration_read_yaml(out, reader, first, rest->end);
    } else if (token_is_word(first, "function lambda if match") ||
               (token_is(first, "@") && token_is(first + 1, "("))) {
        value_set_unknown(out, first,
                          "'%s' starts a value that only running the program gives; " PROBE_ADVICE);
    } else if (end) {
        list_read(out, reader, (Span){rest->first, end}, false);
        rest->first = end;
    } else if (!assignment_read(out, reader, rest)) {
        parse_sum(out, reader, rest);
        const Token *next = span_peek(*rest);
        if (!token_ends_line(next) && !token_in(next, ",;)]}") && !token_is_word(next, "end") &&
            next->at.line == next[-1].at.line &&
            !(token_is(next, ":") && token_ends_line(next + 1)))
            parse_unexpected(out, next);
    }
}

static void apply_operator(Value *x, Reader *reader, const Destination *place) {
    static const ExprKind KINDS[] = {EXPR_ADD, EXPR_SUBTRACT, EXPR_MULTIPLY, EXPR_DIVIDE};
    Value operand = *x;
    parse_whole(x, reader, (Span){place->first, place->sign});
    if (x->kind == VALUE_NUMBER && x->number.expression == EXPR_ZERO)
        x->number.at = operand.number.at;
    value_binary(x, reader, KINDS[strchr("+-*/", *place->sign->text) - "+-*/"], &operand,
                 place->sign);
}

bool assignment_read(Value *out, Reader *reader, Span *rest) {
    Destination place;
    const Token *next = span_is_empty(*rest) ? NULL : read_destination(&place, reader, rest->first);
    if (!next || next >= rest->end)
        return false;
    place.sign = skip_type(reader, place.first, next);
    bool compound = token_among(place.sign, "+= -= *= /=");
    if (place.sign >= rest->end ||
        (!compound && !token_is(place.sign, "=") && !initialises(reader, &place, place.sign)))
        return false;
    if (loop_repeat(reader, &place, rest)) {
        value_set_name(out, place.name);
        return true;
    }
    rest->first = place.sign + !token_is(place.sign, "{");
    if (assembled_read(reader, &place, rest)) {
        value_set_name(out, place.name);
        return true;
    }
    const Token *target = reader->target, *start = rest->first;
    bool in_value = reader->in_value;
    reader->target = place.name;
    reader->in_value = true;
    reader->chain++;
    if (reader->chain > LIMIT_CHAINED_ASSIGNMENTS)
        value_set_unknown(out, place.sign, "too many assignments stand inside each other");
    else
        read_value(out, reader, rest);
    reader->chain--;
    if (compound)
        apply_operator(out, reader, &place);
    if (place.indices.count && is_declaration(reader, &place) &&
        (out->kind != VALUE_NUMBER || reader->dialect == DIALECT_FORTRAN) &&
        (out->kind == VALUE_ARRAY || token_is(place.first - 1, "::")))
        place.indices.count = 0;
    if (!compound)
        record_setting(reader, &place, (Span){start, rest->first});
    Value copy = *out;
    out->borrowed = out->kind == VALUE_ARRAY;
    if (out->kind == VALUE_FORM)
        value_set_name(out, place.name);
    assign(reader, &place, &copy);
    reader->target = target;
    reader->in_value = in_value;
    return true;
}

void assign_unknown(Reader *reader, const Token *name) {
    if (variable_visible(&reader->variables, name->text, NULL, NO_SLOT))
        value_set_name(&variables_add(&reader->variables, name, NULL, NO_SLOT, name->at)->value,
                       name);
}

/* Whether the value only makes room: zeros, C's {0}, or a call with sizes. */
static bool only_allocates(const Reader *reader, const Value *x, const Token *value) {
    if (x->kind == VALUE_NUMBER)
        return x->blank;
    if (x->kind == VALUE_ARRAY)
        return !value_has_entries(x) &&
               (x->blank || grid_size(x->grid) == 0 ||
                (x->cause && token_opens(value) &&
                 (x->grid->count < 2 || grid_width(x->grid) < 2)) ||
                (reader->dialect == DIALECT_C && grid_size(x->grid) == 1 && token_is(value, "{")) ||
                (x->python_list && grid_size(x->grid) > 1));
    return false;
}

static void keep_form(Variable *variable, Reader *reader, Value *x, const Destination *place) {
    Forms *forms = &reader->forms;
    if (x->kind == VALUE_OPAQUE && (x->name || x->call != NO_CALL) &&
        !(x->name && x->name->kind == TOKEN_STRING))
        form_convert(x, reader, place->sign);
    for (int k = 0;
         x->kind == VALUE_FORM && x->count == 1 && k < FLINT_MIN(forms->terms[x->first].degree, 2);
         k++) {
        int call = forms->terms[x->first].atoms[k].call;
        if (call != NO_CALL && !forms->calls[call].target) {
            forms->calls[call].target = place->name;
            forms->calls[call].target_slot = variable->slot;
            forms->calls[call].target_indexed = place->indices.count && variable->slot == NO_SLOT;
        }
    }
    variable->sum = form_finish(x, reader, place->name, place->first);
    int source = x->kind == VALUE_FORM && x->name ? forms->terms[x->first].source : -1;
    const Token *holder = source >= 0 ? forms->sums[source].stored_in : NULL;
    if (holder && (!name_is_solver_variable(holder->text) || strlen(holder->text) > 1))
        forms->sums[source].stored_in = place->name;
}

/* The step size stays an unknown, whatever the program assigns to it. Only hh = h/2 is followed. */
static bool is_step_size(const Reader *reader, const Token *name, const Value *x) {
    if (!name_is_step(name->text) || x->kind == VALUE_ARRAY ||
        (x->kind == VALUE_NUMBER && word_in(name->text, "tau")))
        return false;
    return !word_in(name->text, "hh tau") || x->count != 1 || !form_has_step(&reader->forms, x) ||
           form_has_product(&reader->forms, x);
}

/* A constant such as a21 is written out as its value, so it keeps only its place. */
static void name_constant(Value *x, Reader *reader, const Token *name) {
    Key key;
    if (key_parse(&key, name->text, true) && key.suffix.count)
        x->number.expression = constants_share(reader->constants, x->number);
    else
        constant_keep_name(x, reader, EXPR_LET, name);
}

static Variable *assign_whole(Reader *reader, const Destination *place, int slot, Value *x) {
    Variables *variables = &reader->variables;
    const char *owner = variable_owner(place->owner);
    Variable *variable = variable_visible(variables, place->name->text, owner, slot);
    bool derived = variable && variable->read_in == reader->outermost;
    bool counts = derived && x->kind == VALUE_NUMBER && variables->scopes[variables->scope].in_loop;
    bool blank =
        only_allocates(reader, x, token_skip_line_ends(place->sign + !token_is(place->sign, "{")));
    if (derived && value_has_entries(&variable->value) && x->kind != VALUE_ARRAY &&
        variable->scope == variables->scope)
        variable->change = place->first;
    value_own(x, reader);
    if (!derived || variable->scope != variables->scope || x->kind != VALUE_ARRAY)
        variable = variables_add(variables, place->name, owner, slot, place->first->at);
    if (counts || is_step_size(reader, place->name, x))
        value_set_unknown(x, place->name, UNKNOWN_NAME);
    else if (x->kind == VALUE_NUMBER && !x->blank && !derived && place->name->kind == TOKEN_NAME &&
             x->number.expression != EXPR_ZERO)
        name_constant(x, reader, place->name);
    keep_form(variable, reader, x, place);
    variable->value = *x;
    variable->value.blank = blank;
    variable->value.name = NULL;
    variable->doubts = reader->doubts;
    variables->constants += x->kind == VALUE_NUMBER || (x->kind == VALUE_ARRAY && !x->cause);
    return variable;
}

/* Whether a function or a branch lies between the variable and here, and so may define a method of
   its own. A branch in a loop does not. */
static bool lies_outside(const Variables *variables, const Variable *variable) {
    for (int scope = variables->scope; scope > variable->scope;
         scope = variables->scopes[scope].parent)
        if (variables->scopes[scope].kind == SCOPE_ROUTINE ||
            (variables->scopes[scope].kind == SCOPE_BRANCH && !variables->scopes[scope].in_loop))
            return true;
    return false;
}

/* A value that is not known may be an allocation, unless its function is known to fill the
   array. */
static bool fills_array(const Value *x) {
    return x->cause == UNKNOWN_FUNCTION &&
           token_is_word(x->culprit, "full fill tril triu repmat tile kron toeplitz ConstantArray");
}

Variable *assign_open_array(Reader *reader, const Token *name, const Token *owner,
                            const Token *at) {
    Variables *variables = &reader->variables;
    Variable *old = variable_visible(variables, name->text, variable_owner(owner), NO_SLOT);
    const Variable *record = owner ? variable_visible(variables, owner->text, NULL, NO_SLOT) : NULL;
    old = record && old && record > old ? NULL : old; /* B = allocate() starts another B->A */
    bool filled = old && old->value.kind == VALUE_ARRAY && (!old->value.blank || old->value.raw);
    if (filled && !lies_outside(variables, old))
        return old;
    Variable before = old ? *old : (Variable){0};
    if (old)
        old->continued = true;
    Variable *array = variables_add(variables, name, variable_owner(owner), NO_SLOT, at->at);
    if (filled) {
        array->value = before.value;
        array->doubts = before.doubts;
        Value fresh;
        array->value.grid = value_set_array(&fresh, reader, at);
        if (value_afford(&fresh, reader, grid_size(before.value.grid), at))
            grid_copy(array->value.grid, before.value.grid, 0, 0);
        else
            value_inherit_cause(&array->value, &fresh);
        return array;
    }
    value_set_array(&array->value, reader, at);
    array->value.raw = array->value.blank = true;
    if (old && fills_array(&before.value))
        value_inherit_cause(&array->value, &before.value);
    else if (old && before.value.kind == VALUE_ARRAY && !before.value.cause &&
             !before.value.python_list) {
        bool matrix = before.value.grid->count > 1 && grid_width(before.value.grid) > 1;
        array->rows = matrix ? before.value.grid->count : 0;
        array->columns = matrix ? grid_width(before.value.grid) : (int)grid_size(before.value.grid);
    }
    if (old && !lies_outside(variables, &before))
        array->scope = before.scope;
    while (!old && owner && variables->scopes[array->scope].kind == SCOPE_LOOP)
        array->scope = variables->scopes[array->scope].parent; /* a member outlasts the loop */
    return array;
}

static void spoil(Variable *array, const Token *culprit, const char *cause) {
    value_inherit_cause(&array->value, &(Value){.cause = cause, .culprit = culprit});
}

static void set_entry(Reader *reader, Variable *array, int row, int column, Entry cell,
                      const Token *at) {
    CellGrid *grid = array->value.grid;
    Value budget;
    if (row < 0 || column < 0) {
        spoil(array, at, "this index lies before the first entry");
    } else if (row > LIMIT_STAGES || column > LIMIT_STAGES) {
        spoil(array, at, "this index exceeds the limit of 1000 stages");
    } else if (!value_afford(&budget, reader,
                             FLINT_MAX(column + 1 - grid_row_length(grid, row), 0) +
                                 FLINT_MAX(row - grid->count, 0),
                             at)) {
        value_inherit_cause(&array->value, &budget);
    } else {
        Entry *old = grid_place(grid, row, column);
        if (!is_zero_cell(*old) && old->expression != cell.expression &&
            array->read_in != reader->outermost)
            array->overwritten = old->at;
        *old = cell;
        array->value.blank = false;
    }
}

/* The rows and columns that the indices select. One index of a matrix selects a row. */
static void select_entries(Selection part[2], Reader *reader, Variable *array,
                           const Indices *indices, const Value *x) {
    Value *whole = &array->value;
    int origin = whole->raw ? 0 : dialect_first_index(reader->dialect),
        first = dialect_first_index(reader->dialect) - origin;
    bool one = indices->count == 1, range = span_has(indices->spans[0], ":");
    bool matrix = !one || (x->kind == VALUE_ARRAY && !range);
    bool column = !matrix && whole->grid->count > 1;
    whole->nested |= matrix && whole->raw;
    int rows = FLINT_MAX(whole->grid->count, array->rows + first),
        columns = FLINT_MAX(grid_width(whole->grid), array->columns + first);
    part[0] = part[1] = (Selection){0, 1, false, true};
    if (matrix || column)
        part[0] = selection_read(reader, indices->spans[0], origin, rows);
    if (!column)
        part[1] = selection_read(reader,
                                 !one     ? indices->spans[1]
                                 : matrix ? (Span){indices->spans[0].first, indices->spans[0].first}
                                          : indices->spans[0],
                                 origin, columns);
    part[0].known &= indices->count <= ARRAY_RANK;
}

void assign_entries(Reader *reader, Variable *array, const Indices *indices, Value *x,
                    const Token *at) {
    Selection part[2];
    int index = (int)(array - reader->variables.items);
    if (array->value.grid->count > LIMIT_STAGES + 2) {
        spoil(array, at, "this array exceeds the limit of 1000 stages");
        return;
    }
    value_own(x, reader);
    select_entries(part, reader, array, indices, x);
    array = &reader->variables.items[index];
    doubts_merge(&array->doubts, &reader->doubts);
    bool zero =
        x->kind == VALUE_NUMBER
            ? x->number.expression == EXPR_ZERO
            : x->kind == VALUE_ARRAY && (x->blank || (!x->cause && !grid_has_entries(x->grid)));
    /* Rows may be allocated one by one. */
    if (x->cause && indices->count == 1 && !value_has_entries(&array->value) &&
        name_has_word(x->culprit->text, "alloc malloc calloc build make double float"))
        return;
    if (!part[0].known || !part[1].known) {
        if (indices->count > ARRAY_RANK && x->kind == VALUE_NUMBER) /* so that it is reported */
            set_entry(reader, array, 0, grid_row_length(array->value.grid, 0), x->number, at);
        if (!zero && !x->cause)
            spoil(array, array->name,
                  "an index of %s is not a plain number: a loop is followed only in steps of 1, "
                  "between constants up to 64");
        else if (!zero)
            spoil(array, array->name,
                  "the entries of %s are computed in a loop that is not followed: write each "
                  "entry, or " PROBE_ADVICE);
        else if (value_has_entries(&array->value) &&
                 !reader->variables.scopes[reader->variables.scope].in_loop)
            array->change = at;
        return;
    }
    value_inherit_cause(&array->value, x);
    if (x->kind == VALUE_ARRAY) {
        if (!part[0].range || !part[1].range)
            grid_reshape(x->grid, part[1].range ? 0 : 1);
        if (!part[0].range && !part[1].range && grid_size(x->grid) != 1)
            spoil(array, at, "expected one number for this entry");
        for (int i = 0; i < x->grid->count; i++)
            for (int j = 0; j < x->grid->rows[i].count && !x->blank; j++)
                set_entry(reader, array, part[0].first + i, part[1].first + j,
                          x->grid->rows[i].cells[j], at);
        return;
    }
    if (x->kind == VALUE_NUMBER && !zero &&
        (part[0].end <= part[0].first || part[1].end <= part[1].first))
        spoil(array, at, "one number for a range of entries: write each of them");
    bool clears = zero && (part[0].range || part[1].range);
    for (int i = part[0].first;
         i < part[0].end && i <= LIMIT_STAGES + 1 && !(clears && i >= array->value.grid->count);
         i++)
        for (int j = part[1].first;
             j < part[1].end && !(clears && j >= grid_row_length(array->value.grid, i)); j++) {
            set_entry(reader, array, i, j, x->kind == VALUE_NUMBER ? x->number : left_out(), at);
            if (j > LIMIT_STAGES || j < 0 || i < 0 || reader->cells++ > LIMIT_CELLS_READ)
                return;
        }
}

void assign(Reader *reader, const Destination *place, Value *x) {
    if (!place->indices.count) {
        assign_whole(reader, place, NO_SLOT, x);
        return;
    }
    int slot = indices_slot(&place->indices);
    const Variable *old = variable_visible(&reader->variables, place->name->text,
                                           variable_owner(place->owner), NO_SLOT);
    bool constant = x->kind == VALUE_NUMBER || x->kind == VALUE_ARRAY;
    bool table =
        place->coupling || name_suggests_block(place->name->text) ||
        (old && value_has_entries(&old->value) && !name_is_solver_variable(place->name->text));
    if (constant || table) {
        Value copy = *x;
        assign_entries(reader,
                       assign_open_array(reader, place->coupling ? place->coupling : place->name,
                                         place->owner, place->first),
                       &place->indices, &copy, place->first);
    }
    /* One component of a vector stands for all of it. */
    if (!constant && (!table || (slot < 0 && form_has_product(&reader->forms, x))))
        assign_whole(reader, place, slot >= 0 ? slot : NO_SLOT, x);
}
