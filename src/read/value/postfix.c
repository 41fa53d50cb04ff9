/* Names, and what may follow an operand: members, indices, arguments and transposes. A qualified
   name, such as Math.sqrt or ST::one, is known by its last part. */
#include "read/collect/constant.h"
#include "read/collect/program.h"
#include "read/lex/character.h"
#include "read/syntax/vocabulary.h"
#include "read/value/parser.h"

static void look_up(Value *out, Reader *reader, const Token *name, const Token *owner) {
    if (!loop_counter_value(out, reader, name) &&
        !variable_value(out, reader, name, owner, NO_SLOT) && !constant_value(out, reader, name) &&
        !builtin_constant(out, reader, name))
        value_set_name(out, name);
}

/* Moves past the type arguments of C++, Rust or Julia, and the ! of a macro or a mutating call. */
static void skip_decorations(const Reader *reader, Span *rest) {
    const Token *next = rest->first;
    next += token_is(next, "::") && token_is(next + 1, "<");
    bool types = token_is(next, "<") ||
                 (reader->dialect == DIALECT_JULIA && token_is(next, "{") && !next->gap);
    if (types && next->partner && next + next->partner < rest->end)
        rest->first = next + next->partner + 1;
    if (rest->first + 1 < rest->end && token_in(rest->first, "!.") && !rest->first->gap &&
        token_in(rest->first + 1, "([") && reader_in_program(reader))
        rest->first++;
}

/* Whether a bracket after the operand belongs to it. In typed text 2(1 - g) and g(1 - g) are
   products, and in a list of MATLAB or Julia a space has already ended the entry. */
static bool bracket_follows(const Reader *reader, Span rest, const char *brackets) {
    return !span_is_empty(rest) && token_in(rest.first, brackets) && span_closer(rest) &&
           (!rest.first->gap ||
            (reader_in_program(reader) && reader->dialect != DIALECT_MATHEMATICA));
}

static void read_call(Value *out, Reader *reader, Span *rest, CallSite site,
                      const Value *receiver) {
    const Token *closing = span_closer(*rest);
    site.inside = (Span){rest->first + 1, closing};
    site.is_statement = !reader->in_value && reader_in_program(reader) &&
                        (token_ends_line(closing + 1) || token_is(closing + 1, ";"));
    rest->first = closing + 1;
    call_evaluate(out, reader, &site, receiver);
}

/* Whether the brackets hold only counters and whole numbers, so that k1(i) is not a call. */
static bool holds_counters(Span inside) {
    for (const Token *token = inside.first; token < inside.end; token++)
        if (token->kind == TOKEN_NAME
                ? !name_is_counter(token->text)
                : !token_in(token, "+-*:,") && (token_integer(token) < 0 || token->real))
            return false;
    return !span_is_empty(inside);
}

/* A component of a vector stands for the whole vector, but k[2] may be a slope of its own. */
static void read_indices(Value *x, Reader *reader, Span *rest, const Token *owner) {
    Indices indices = {0};
    const Token *name = x->name, *opening = rest->first;
    do {
        const Token *closing = span_closer(*rest);
        int doubled = reader->dialect == DIALECT_MATHEMATICA && token_is(rest->first + 1, "[") &&
                      token_is(closing - 1, "]");
        if (closing > rest->first + 1)
            indices_add(&indices, (Span){rest->first + 1 + doubled, closing - doubled});
        rest->first = closing + 1;
    } while (bracket_follows(reader, *rest, "["));
    int slot = indices_slot(&indices);
    if (!indices.count || (name && slot >= 0 && !value_has_entries(x) &&
                           variable_value(x, reader, name, owner, slot)))
        return;
    if (x->kind == VALUE_ARRAY)
        value_select(x, reader, &indices, name ? name : opening);
    else if (x->kind == VALUE_NUMBER && name)
        value_set_name(x, name);
    if (x->kind == VALUE_OPAQUE && x->name)
        x->slot = slot;
    else if (x->kind == VALUE_FORM && x->count == 1 && slot >= 0 &&
             !form_has_product(&reader->forms, x) &&
             reader->forms.terms[x->first].atoms[0].slot == NO_SLOT)
        reader->forms.terms[x->first].atoms[0].slot = slot;
}

static bool is_called(const Reader *reader, const Value *x, const Token *name, Span rest) {
    bool square = reader->dialect == DIALECT_MATHEMATICA && token_is(rest.first, "[") &&
                  !token_is(rest.first + 1, "[");
    if (span_is_empty(rest) || !token_opens(rest.first) || !span_closer(rest))
        return false;
    if (is_function_name(name->text) && x->kind == VALUE_OPAQUE) /* but not new double[5] */
        return reader->dialect != DIALECT_C || !token_is(rest.first, "[");
    if (!bracket_follows(reader, rest, square ? "[" : "(") ||
        (!reader_in_program(reader) &&
         (x->kind == VALUE_NUMBER || is_greek_name(name->text) || name_is_step(name->text))))
        return reader->dialect == DIALECT_LATEX && token_is(rest.first, "(") &&
               name_is_right_side(name->text);
    bool indexed = reader->dialect != DIALECT_PYTHON && reader->dialect != DIALECT_R;
    Span inside = {rest.first + 1, span_closer(rest)};
    /* The array that setB(0, 1) fills has the name of its setter. */
    if (x->kind == VALUE_ARRAY && indexed && !name_has_word(name->text, "set"))
        return reader->dialect == DIALECT_JULIA || span_is_empty(inside);
    if (x->kind == VALUE_FORM && indexed && holds_counters(inside))
        return false;
    bool parenthesised = reader->dialect & (DIALECT_FORTRAN | DIALECT_MATLAB | DIALECT_C);
    bool numbers = inside.first->kind == TOKEN_NUMBER;
    return !(parenthesised && holds_counters(inside) && x->kind != VALUE_ARRAY &&
             !name_makes_array(name->text) && !name_is_wrapper(name->text) &&
             (!numbers || name_is_slope(name->text) || reader->dialect != DIALECT_C) &&
             !name_has_word(name->text, "set push add append resize get zero one from fraction") &&
             !(x->kind == VALUE_NUMBER && !x->name));
}

/* What follows a name: arguments, a typed list such as T[1, 2] or Point{1, 2}, or indices. */
static void read_named(Value *out, Reader *reader, Span *rest, const Token *name,
                       const Token *owner, const Value *receiver) {
    bool macro = token_is(rest->first, "!");
    skip_decorations(reader, rest);
    look_up(out, reader, name, owner);
    if (reader_in_program(reader) && is_function_name(name->text) && token_is(rest->first, "("))
        value_set_name(out, name);
    bool unknown = out->kind == VALUE_OPAQUE;
    while (unknown && rest->first + 1 < rest->end && token_is(rest->first, "[") &&
           token_is(rest->first + 1, "]") && token_in(rest->first + 2, "[{"))
        rest->first += 2;
    bool typed = unknown && (macro || name_is_wrapper(name->text)) &&
                 reader->dialect != DIALECT_MATHEMATICA && bracket_follows(reader, *rest, "[") &&
                 (macro || reader->dialect != DIALECT_C);
    if (typed || (unknown && reader->in_value && reader->dialect == DIALECT_C &&
                  bracket_follows(reader, *rest, "{"))) {
        const Token *closing = span_closer(*rest);
        list_read(out, reader, (Span){rest->first + 1, closing}, true);
        rest->first = closing + 1;
    } else if (is_called(reader, out, name, *rest)) {
        read_call(out, reader, rest, (CallSite){.name = name, .owner = owner}, receiver);
    } else if (unknown && word_in(name->text, "sqrt") && !reader_in_program(reader) &&
               span_peek(*rest)->kind == TOKEN_NUMBER) {
        value_set_literal(out, reader, rest->first->text, rest->first);
        rest->first++;
        value_unary(out, reader, EXPR_SQRT, name);
    } else if (bracket_follows(reader, *rest, "[(") &&
               (reader_in_program(reader) || out->kind == VALUE_ARRAY ||
                (unknown && token_is(rest->first, "[")))) {
        read_indices(out, reader, rest, owner);
    }
}

/* LaTeX writes products without signs, so hf(t, y) and hk_1 have the step size as a factor. */
static bool starts_with_step(const Reader *reader, const Token *name) {
    return reader->dialect == DIALECT_LATEX && name->text[0] == 'h' && name->text[1] &&
           !constant_find(reader, name->text) &&
           (name_is_right_side(name->text + 1) || constant_find(reader, name->text + 1));
}

static void read_with_step(Value *out, Reader *reader, Span *rest) {
    static const Token STEP = {.text = "h", .kind = TOKEN_NAME};
    Token *factor = variables_token(&reader->variables, *rest->first++);
    factor->text++;
    read_named(out, reader, rest, factor, NULL, NULL);
    Value step;
    value_set_name(&step, &STEP);
    step.culprit = factor;
    value_binary(out, reader, EXPR_MULTIPLY, &step, factor);
}

void parse_name(Value *out, Reader *reader, Span *rest) {
    while (reader_in_program(reader) && rest->first + 1 < rest->end &&
           rest->first[1].kind == TOKEN_NAME &&
           token_is_word(rest->first, "new typename template ref out"))
        rest->first++;
    const Token *name = rest->first;
    NameTarget target;
    if (reader->root_variable && strcmp(name->text, reader->root_variable) == 0) {
        Error *error = &reader->constants->error;
        value_set_number(
            out, reader,
            expr_operation(reader_pool(reader), EXPR_X, EXPR_NONE, EXPR_NONE, name->at, error),
            rest->first++, error);
    } else if (starts_with_step(reader, name)) {
        read_with_step(out, reader, rest);
    } else if (!reader_in_program(reader) && token_in(name + 1, "{*^") &&
               target_read(&target, name, reader->dialect) <= rest->end &&
               (target.starred || target.subscript[0] != NO_PARTITION) &&
               variable_value(out, reader, variables_block_name(&reader->variables, &target), NULL,
                              NO_SLOT)) {
        rest->first = target.name_end;
    } else {
        rest->first++;
        read_named(out, reader, rest, name, NULL, NULL);
    }
}

static bool member_follows(const Reader *reader, Span rest) {
    if (rest.first + 1 >= rest.end || rest.first[1].kind != TOKEN_NAME)
        return false;
    if (!reader_in_program(reader))
        return token_is(rest.first, ".") && !rest.first[1].gap && token_is(rest.first + 2, "(");
    return token_is(rest.first, ".") ||
           (reader->dialect == DIALECT_C && token_among(rest.first, "-> ::")) ||
           (reader->dialect == DIALECT_FORTRAN && token_is(rest.first, "%")) ||
           (reader->dialect == DIALECT_R && token_is(rest.first, "$"));
}

static void read_member(Value *x, Reader *reader, Span *rest) {
    const Token *owner = rest->first[-1].kind == TOKEN_NAME ? rest->first - 1 : NULL;
    const Token *name = rest->first + 1;
    rest->first += 2;
    bool called = token_in(rest->first, "(<:");
    if (!called && x->kind == VALUE_ARRAY && strcmp(name->text, "T") == 0) {
        value_transpose(x, reader, name);
    } else if (called || ((x->kind != VALUE_FORM || name_suggests_block(name->text)) &&
                          !(x->name && name_is_slope(x->name->text)))) {
        Value receiver = *x;
        read_named(x, reader, rest, name, owner, &receiver);
    } /* else it is a component, as in k1.x */
}

void parse_postfix(Value *x, Reader *reader, Span *rest) {
    while (!span_is_empty(*rest)) {
        Span next = {reader->by_lines ? rest->first : token_skip_line_ends(rest->first), rest->end};
        if (member_follows(reader, next)) {
            *rest = next;
            read_member(x, reader, rest);
        } else if (token_is(rest->first, "'")) {
            value_transpose(x, reader, rest->first++);
        } else if (bracket_follows(reader, *rest, x->kind == VALUE_ARRAY ? "[(" : "[") &&
                   (reader_in_program(reader) ? x->kind != VALUE_NUMBER
                                              : x->kind == VALUE_ARRAY && x->name)) {
            read_indices(x, reader, rest, NULL);
        } else if (reader->dialect == DIALECT_C && token_is_word(rest->first, "as") &&
                   rest->first + 1 < rest->end) {
            rest->first += 2;
        } else {
            break;
        }
    }
}
