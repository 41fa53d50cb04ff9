/* Calls that change an array, or that tell something about their arguments. */
#include <ctype.h>

#include "read/collect/program.h"
#include "read/group/array.h"
#include "read/syntax/vocabulary.h"

static const char APPENDERS[] = "push_back emplace_back push append add AppendTo";
static const char FILLERS[] =
    "fill_diagonal fill extend insert pushfirst PrependTo copyto setConstant setOnes setIdentity";
static const char REARRANGERS[] =
    "reverse sort swap pop popfirst remove scale rmul lmul circshift permute transposeInPlace";

/* The array is the receiver, or else the first argument, or else named by the setter: setB(0,
   1). */
static const Token *array_name(const CallSite *site, int *first) {
    const Value *argument = site->count ? site->values : NULL;
    *first = site->has_receiver;
    if (!site->has_receiver && argument && argument->name && argument->name->kind == TOKEN_NAME &&
        argument->kind != VALUE_NUMBER && (!site->owner || site->count > 1)) {
        *first = 1;
        return argument->name;
    }
    NameMeaning meaning;
    name_meaning(&meaning, site->name->text, NULL);
    return site->owner && !(name_has_word(site->name->text, "set") && meaning.has_stem)
               ? site->owner
               : site->name;
}

static bool set_entry(Reader *reader, CallSite *site, const Token *name, int first) {
    int count = site->count - first - 1, index;
    if (!site->values || count < 1 || count > ARRAY_RANK)
        return false;
    Indices indices = {0};
    Span rest = site->inside;
    if (first && !site->has_receiver)
        rest.first = span_find(rest, ",") + 1;
    for (int k = 0; k < count; k++) {
        const Value *x = &site->values[first + k];
        if (span_is_empty(rest) ||
            (!value_get_integer(&index, reader, x) && !(x->name && name_is_counter(x->name->text))))
            return false;
        indices_add(&indices, (Span){rest.first, span_find(rest, ",")});
        rest.first = span_find(rest, ",") + 1;
    }
    assign_entries(reader, assign_open_array(reader, name, NULL, site->name), &indices,
                   &site->values[site->count - 1], site->name);
    return true;
}

/* A list that is filled by appending counts from its own start, whatever the language. */
static void append(Reader *reader, const Token *name, Value *x, const Token *at) {
    Variable *array = assign_open_array(reader, name, NULL, at);
    Value *list = &array->value;
    if (list->raw && !grid_has_entries(list->grid) && array->columns == 0)
        list->raw = false;
    doubts_merge(&array->doubts, &reader->doubts);
    value_inherit_cause(list, x->blank ? list : x);
    if (reader->variables.scopes[reader->variables.scope].in_loop)
        value_inherit_cause(list, &(Value){.cause = "%s is filled in a loop, and loops are not "
                                                    "run: write each entry, or " PROBE_ADVICE,
                                           .culprit = name});
    list->blank = false;
    value_own(x, reader);
    if (x->kind == VALUE_ARRAY || list->nested) {
        list->nested = true;
        if (x->kind == VALUE_ARRAY)
            grid_reshape(x->grid, 0);
        grid_add_copy(list->grid, x->kind == VALUE_ARRAY ? x->grid->rows : &(CellRow){0});
    } else {
        *grid_place(list->grid, 0, grid_row_length(list->grid, 0)) =
            x->kind == VALUE_NUMBER ? x->number : left_out();
    }
}

/* v.clear() and v.resize(n) of C++. The variable is new, since earlier copies of it are kept. */
static void resize(Reader *reader, const CallSite *site) {
    Value list = site->values[0];
    int length = 0;
    if (list.nested || !site->owner ||
        (site->count > 1 && !value_get_integer(&length, reader, &site->values[1])))
        return;
    value_own(&list, reader);
    if (list.kind != VALUE_ARRAY || length > LIMIT_STAGES || !list.grid->count)
        return;
    list.grid->rows[0].count = FLINT_MAX(FLINT_MIN(length, list.grid->rows[0].count), 0);
    assign(reader, &(Destination){.first = site->owner, .name = site->owner, .sign = site->name},
           &list);
}

bool program_apply_call(Value *out, Reader *reader, CallSite *site) {
    const Token *callee = site->name;
    int first;
    const Token *name = array_name(site, &first);
    Variable *array = variable_visible(&reader->variables, name->text, NULL, NO_SLOT);
    Value *last = site->count > first ? &site->values[site->count - 1] : NULL;
    bool constant = last && (last->kind == VALUE_NUMBER || last->kind == VALUE_ARRAY);
    bool zero = constant && last->number.expression == EXPR_ZERO;
    bool row = last && last->name && array && array->value.nested; /* an empty first row */
    value_set_unknown(out, callee, UNKNOWN_FUNCTION);
    if (name_has_word(callee->text, "set put") && !token_is_word(callee, FILLERS))
        return set_entry(reader, site, name, first);
    if (token_is_word(callee, APPENDERS) && last && site->count == first + 1 && name != callee &&
        (constant || row || (array && value_has_entries(&array->value)))) {
        append(reader, name, last, callee);
    } else if (token_is_word(callee, "resize clear") && site->has_receiver && site->values &&
               value_has_entries(site->values)) {
        resize(reader, site);
    } else if (token_is_word(callee, FILLERS) && name != callee && !zero &&
               (constant || (array && array->value.kind == VALUE_ARRAY))) {
        value_inherit_cause(
            &assign_open_array(reader, name, NULL, callee)->value,
            &(Value){.cause = "%s is changed here: give its final value", .culprit = name});
    } else if (token_is_word(callee, REARRANGERS) && array && value_has_entries(&array->value)) {
        array->change = name;
    } else {
        return false;
    }
    return true;
}

/* The last letter may be small, as in ERK33a. */
static bool is_capitals(const Token *name) {
    int capitals = 0;
    for (const char *letter = name->text; *letter; letter++) {
        if (islower((unsigned char)*letter) && letter[1])
            return false;
        capitals += isupper((unsigned char)*letter) != 0;
    }
    return capitals > 1 && strcmp(name->text, "NULL") != 0;
}

/* The string, symbol or constant in capitals with which a call registers a method. */
static const Token *label_of(const Reader *reader, const CallSite *site) {
    for (const Value *x = site->values; x != ADVANCE(site->values, site->count); x++)
        if (x->name && x->kind == VALUE_OPAQUE &&
            (x->name->kind == TOKEN_STRING ||
             (x == site->values && (is_capitals(x->name) || token_is(x->name - 1, ":")))))
            return x->name;
    const Token *target = reader->target;
    return target && token_is(target + 1, "[") && target[2].kind == TOKEN_STRING ? target + 2
                                                                                 : NULL;
}

/* Whether an argument is a coefficient, as in axpy(y, h/2, k). */
static bool has_coefficient(const Reader *reader, const CallSite *site) {
    int whole;
    for (const Value *x = site->values; x != ADVANCE(site->values, site->count); x++)
        if (x->kind == VALUE_NUMBER ? !x->name && !value_get_integer(&whole, reader, x)
                                    : x->kind == VALUE_FORM && x->count == 1 &&
                                          form_has_step(&reader->forms, x) && !x->name)
            return true;
    return false;
}

void program_note_call(Reader *reader, CallSite *site) {
    Variables *variables = &reader->variables;
    const Token *label = label_of(reader, site);
    Scope *list = &variables->scopes[site->scope];
    list->label = label ? label : list->label ? list->label : site->name;
    bool updates = has_coefficient(reader, site), time_given = name_is_right_side(site->name->text),
         staged = false;
    for (const Value *x = site->values; x != ADVANCE(site->values, site->count); x++)
        staged |= x->count > 1 && form_has_product(&reader->forms, x);
    staged &= site->is_statement || (reader->target && !name_is_slope(reader->target->text));
    for (Value *x = site->values; x != ADVANCE(site->values, site->count); x++) {
        Variable *variable = x->name && x->name->kind == TOKEN_NAME
                                 ? variable_find(reader, x->name, NULL, NO_SLOT)
                                 : NULL;
        if (variable && value_has_entries(x) && !variable->label)
            variable->label = label;
        /* A call may write a slope into a variable that held one before, or update a sum. */
        bool slope = x->count == 1 && staged && !form_has_step(&reader->forms, x);
        if (variable && x->kind == VALUE_FORM &&
            (slope || (updates && site->is_statement && !time_given)))
            value_set_unknown(&variable->value, x->name, UNKNOWN_NAME);
    }
    for (const Token *token = site->inside.first; label && token + 1 < site->inside.end;
         token += token->partner + 1) {
        Variable *array =
            token_is(token, "&") ? variable_visible(variables, token[1].text, NULL, NO_SLOT) : NULL;
        if (array && !array->label) /* as in &A[0][0] */
            array->label = label;
    }
    int scope = variables->scope;
    variables->scope = site->scope;
    for (Value *x = site->values; x != ADVANCE(site->values, site->count); x++)
        if (x->kind == VALUE_ARRAY)
            variables_add_unnamed(reader, x, 1, site->name);
    variables->scope = scope;
}
