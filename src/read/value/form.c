#include "read/value/form.h"

#include <stdlib.h>

#include "base/memory.h"
#include "read/reader.h"
#include "read/syntax/vocabulary.h"

void forms_clear(Forms *forms) {
    free(forms->terms);
    free(forms->sums);
    free(forms->arguments);
    free(forms->calls);
    *forms = (Forms){0};
}

static void forget(Value *x, const Token *token) {
    Value before = *x;
    value_set_unknown(x, token, "this is not a constant");
    if (before.cause) {
        x->cause = before.cause;
        x->culprit = before.culprit;
    }
}

static bool afford(Value *x, const Forms *forms, int count, const Token *token) {
    bool affordable =
        count <= LIMIT_FORM_TERMS && forms->term_count + count <= LIMIT_FORM_TERMS_READ;
    if (!affordable)
        forget(x, token);
    return affordable;
}

/* A coefficient with no expression is 1. */
static Expr coefficient_of(const Term *term, Reader *reader) {
    if (term->coefficient.expression != EXPR_NONE)
        return term->coefficient.expression;
    return expr_literal(reader_pool(reader), "1", term->coefficient.at, &reader->constants->error);
}

/* Sets the coefficient to (itself op y). Beyond a limit, the term becomes unreadable. */
static void change_coefficient(Term *term, Reader *reader, ExprKind kind, Expr y) {
    Expr x = coefficient_of(term, reader);
    if (x != EXPR_NONE && (y != EXPR_NONE || kind == EXPR_NEGATE))
        term->coefficient.expression = expr_operation(
            reader_pool(reader), kind, x, y, term->coefficient.at, &reader->constants->error);
    if (term->coefficient.expression == EXPR_NONE)
        term->degree = 3;
}

void form_convert(Value *x, Reader *reader, const Token *token) {
    Forms *forms = &reader->forms;
    if (x->kind == VALUE_FORM || !afford(x, forms, 1, token))
        return;
    Term *term = APPEND(forms->terms, forms->term_count);
    bool number = x->kind == VALUE_NUMBER, unknown = x->kind == VALUE_OPAQUE;
    *term =
        (Term){{number ? x->number.expression : EXPR_NONE, x->number.at}, !number, .source = -1};
    term->atoms[0] = term->atoms[1] = (Atom){NULL, NO_SLOT, NO_CALL, 0, NULL};
    if (!number)
        term->atoms[0] = (Atom){x->name ? x->name->text : NULL, unknown ? x->slot : NO_SLOT,
                                unknown ? x->call : NO_CALL, forms->call_count, NULL};
    if (x->kind == VALUE_ARRAY)
        value_inherit_cause(x, &(Value){.cause = "'%s' is an array, but only a number is read here",
                                        .culprit = x->name ? x->name : token});
    *x = (Value){VALUE_FORM, .number = {EXPR_NONE, x->number.at}, .cause = x->cause,
                 .culprit = x->culprit, .name = x->name};
    x->first = forms->term_count - 1;
    x->count = 1;
}

static void append_terms(Forms *forms, int first, int count) {
    for (int k = 0; k < count; k++) {
        Term term = forms->terms[first + k];
        *APPEND(forms->terms, forms->term_count) = term;
    }
}

void form_copy(Value *x, Reader *reader, int source, const Token *token) {
    Forms *forms = &reader->forms;
    if (!afford(x, forms, x->count, token))
        return;
    append_terms(forms, x->first, x->count);
    x->first = forms->term_count - x->count;
    for (int k = 0; k < x->count && source >= 0; k++)
        forms->terms[x->first + k].source = source;
    /* After k2 = allocate(n) or k2 = work->k2, a later call may fill k2. */
    Term *term = &forms->terms[x->first];
    if (x->count != 1 || term->degree != 1 || term->coefficient.expression != EXPR_NONE ||
        token->kind != TOKEN_NAME)
        return;
    term->atoms[0].alias = token->text;
    if (term->atoms[0].call != NO_CALL ||
        (term->atoms[0].name && strcmp(term->atoms[0].name, token->text) == 0)) {
        term->atoms[0].name = token->text;
        term->atoms[0].calls_before = forms->call_count;
        term->coefficient.at = token->at;
    }
}

static bool same_atoms(Atom x, Atom y) {
    if (x.call != NO_CALL || y.call != NO_CALL)
        return x.call == y.call && x.slot == y.slot;
    /* A variable may have been given to a call between two readings. */
    return x.name && y.name && x.slot == y.slot && x.calls_before == y.calls_before &&
           strcmp(x.name, y.name) == 0;
}

static bool are_like_terms(const Term *x, const Term *y) {
    return x->degree == y->degree && x->degree < 3 &&
           (x->degree < 1 || same_atoms(x->atoms[0], y->atoms[0])) &&
           (x->degree < 2 || same_atoms(x->atoms[1], y->atoms[1]));
}

static void add_forms(Value *x, Reader *reader, const Value *y, const Token *sign) {
    Forms *forms = &reader->forms;
    if (!afford(x, forms, x->count + y->count, sign))
        return;
    int second = y->first;
    if (x->first + x->count != y->first) {
        append_terms(forms, x->first, x->count);
        append_terms(forms, y->first, y->count);
        second = forms->term_count - y->count;
        x->first = second - x->count;
    }
    Term *terms = ADVANCE(forms->terms, x->first);
    for (int k = 0; k < y->count; k++) {
        Term term = forms->terms[second + k];
        int like = 0;
        while (like < x->count && !are_like_terms(&terms[like], &term))
            like++;
        if (like == x->count)
            terms[x->count++] = term;
        else
            change_coefficient(&terms[like], reader, EXPR_ADD, coefficient_of(&term, reader));
    }
}

/* A product keeps the place of its innermost constant, since that is the one with a likely typo. */
static void multiply_term(Term *term, Reader *reader, const Term *factor) {
    if (term->degree == 0)
        term->coefficient.expression = constants_share(reader->constants, term->coefficient);
    if (term->coefficient.expression == EXPR_NONE && factor->coefficient.expression != EXPR_NONE)
        term->coefficient = factor->coefficient;
    else if (factor->coefficient.expression != EXPR_NONE)
        change_coefficient(term, reader, EXPR_MULTIPLY, factor->coefficient.expression);
    for (int k = 0; k < factor->degree && term->degree < 3; k++, term->degree++)
        if (term->degree < 2 && k < 2)
            term->atoms[term->degree] = factor->atoms[k];
    term->source = term->source < 0 ? factor->source : term->source;
}

static bool has_degree(const Forms *forms, const Value *x, int least, int most) {
    for (int k = 0; x->kind == VALUE_FORM && k < x->count; k++)
        if (forms->terms[x->first + k].degree >= least && forms->terms[x->first + k].degree <= most)
            return true;
    return false;
}

/* One factor must be a single term. (n - 1)*h is not expanded, since -h is no part of a node. */
static bool multiply_forms(Value *x, Reader *reader, const Value *y) {
    Forms *forms = &reader->forms;
    const Value *single = y->count == 1 ? y : x, *sum = y->count == 1 ? x : y;
    Term factor = forms->terms[single->first];
    if (single->count != 1 || (factor.degree && sum->count > 1 && has_degree(forms, sum, 0, 0)))
        return false;
    factor.coefficient.expression = constants_share(reader->constants, factor.coefficient);
    x->count = sum->count;
    x->first = sum->first;
    for (int k = 0; k < x->count; k++)
        multiply_term(&forms->terms[x->first + k], reader, &factor);
    return true;
}

void form_negate(Value *x, Reader *reader, const Token *sign) {
    form_convert(x, reader, sign);
    x->name = NULL;
    for (int k = 0; x->kind == VALUE_FORM && k < x->count; k++)
        change_coefficient(&reader->forms.terms[x->first + k], reader, EXPR_NEGATE, EXPR_NONE);
}

void form_binary(Value *x, Reader *reader, ExprKind kind, Value *y, const Token *sign) {
    Expr divisor =
        kind == EXPR_DIVIDE && y->kind == VALUE_NUMBER ? y->number.expression : EXPR_NONE;
    Position divisor_at = y->number.at;
    bool linear = kind == EXPR_ADD || kind == EXPR_SUBTRACT || kind == EXPR_MULTIPLY;
    if (x->kind == VALUE_ARRAY) /* the other operand is the reason */
        value_inherit_cause(x, y);
    if (linear || divisor != EXPR_NONE)
        form_convert(x, reader, sign);
    if (kind == EXPR_SUBTRACT)
        form_negate(y, reader, sign);
    else if (linear)
        form_convert(y, reader, sign);
    value_inherit_cause(x, y);
    x->name = NULL;
    if (x->kind == VALUE_FORM && divisor != EXPR_NONE) {
        divisor = constants_share(reader->constants, y->number);
        for (Term *term = reader->forms.terms + x->first, *end = term + x->count; term < end;
             term++) {
            if (term->coefficient.expression == EXPR_NONE)
                term->coefficient.at = divisor_at;
            change_coefficient(term, reader, EXPR_DIVIDE, divisor);
        }
    } else if (linear && kind != EXPR_MULTIPLY && x->kind == VALUE_FORM && y->kind == VALUE_FORM) {
        add_forms(x, reader, y, sign);
    } else if (!linear || x->kind != VALUE_FORM || y->kind != VALUE_FORM ||
               !multiply_forms(x, reader, y)) {
        form_finish(y, reader, NULL, sign);
        form_abandon(x, reader, sign);
    }
}

bool form_has_product(const Forms *forms, const Value *x) {
    return has_degree(forms, x, 2, 3);
}

bool form_has_step(const Forms *forms, const Value *x) {
    for (int k = 0; x->kind == VALUE_FORM && k < x->count; k++) {
        const Term *term = &forms->terms[x->first + k];
        if (term->degree && term->atoms[0].name && name_is_step(term->atoms[0].name))
            return true;
    }
    return false;
}

static FormSum sum_of(const Value *x, const Reader *reader, const Token *name, const Token *at) {
    bool form = x->kind == VALUE_FORM;
    return (FormSum){form ? x->first : 0,     form ? x->count : 0,      name,           at,
                     reader->variables.scope, reader->forms.call_count, reader->doubts, name};
}

int form_finish(const Value *x, Reader *reader, const Token *name, const Token *at) {
    Forms *forms = &reader->forms;
    if (x->kind != VALUE_FORM || x->name || (x->count < 2 && !form_has_product(forms, x)))
        return -1;
    *APPEND(forms->sums, forms->sum_count) = sum_of(x, reader, name, at);
    return forms->sum_count - 1;
}

void form_abandon(Value *x, Reader *reader, const Token *token) {
    form_finish(x, reader, NULL, token);
    forget(x, token);
}

void form_call(Value *out, Reader *reader, const Token *callee, Value *arguments, int count) {
    Forms *forms = &reader->forms;
    FormCall call = {callee, .target_slot = NO_SLOT, .first = forms->argument_count,
                     .scope = reader->variables.scope};
    for (; call.count < count && call.count < LIMIT_CALL_ARGUMENTS; call.count++) {
        Value argument = arguments[call.count];
        if (argument.kind == VALUE_OPAQUE)
            form_convert(&argument, reader, callee);
        *APPEND(forms->arguments, forms->argument_count) =
            sum_of(&argument, reader, argument.name, callee);
    }
    *APPEND(forms->calls, forms->call_count) = call;
    value_set_unknown(out, callee, UNKNOWN_FUNCTION);
    out->call = forms->call_count - 1;
}
