/* A recursive descent parser for this grammar:
   sum     = product {("+" | "-") product}
   product = signed {["*" | "/"] signed}
   signed  = {"+" | "-"} power
   power   = primary {postfix} ["^" signed]
   primary = number | name | string | "?" | bracket | "√" signed | cast signed */
#include "read/value/parser.h"

#include "read/collect/program.h"
#include "read/lex/lexer.h"
#include "read/syntax/vocabulary.h"

/* A line end is a space, unless it ends a statement. It never does so where an operand is due. */
static const Token *peek(const Reader *reader, Span *rest, bool operand_due) {
    const Token *token = rest->first;
    while (token < rest->end && token->kind == TOKEN_NEWLINE && (operand_due || !reader->by_lines))
        token++;
    if (token < rest->end &&
        (operand_due || !reader_in_program(reader) || token->kind == TOKEN_SYMBOL))
        rest->first = token;
    return span_peek((Span){token, rest->end});
}

static bool accept(const Reader *reader, Span *rest, const char *symbol) {
    bool found = token_is(peek(reader, rest, false), symbol);
    rest->first += found;
    return found;
}

static const char *cause_of_stray(const Token *token, const char *otherwise) {
    if (token_among(token, "± ∓") ||
        (token->kind == TOKEN_COMMAND && word_in(token->text, "pm mp")))
        return "this sign stands for two methods: write + or -";
    return token_in(token, "!%") ? "'%s' cannot follow a number: write its value" : otherwise;
}

void parse_unexpected(Value *out, const Token *token) {
    const char *cause = token->kind == TOKEN_NUMBER ? "expected a comma or an operator, not '%s'"
                                                    : "expected an operator, not '%s'";
    Value stray;
    value_set_unknown(&stray, token, cause_of_stray(token, cause));
    value_inherit_cause(out, &stray);
    if (out->kind != VALUE_ARRAY) {
        value_set_unknown(&stray, out->culprit, out->cause);
        *out = stray;
    }
}

bool parse_descend(Value *out, Reader *reader, int cost, const Token *token) {
    _Static_assert(LIMIT_NESTING == 200, "the message gives this number");
    if (reader->depth > LIMIT_NESTING) {
        value_set_unknown(out, token, "the nesting is deeper than the limit of 200");
        return false;
    }
    reader->depth += cost;
    return true;
}

/* Whether the brackets hold a type, as in (double) 1 or Go's [3]float64{...}. */
static bool is_cast(const Reader *reader, const Token *opening, const Token *closing) {
    const Token *next = closing + 1;
    if (reader->dialect != DIALECT_C ||
        (opening > reader->text.first && token_is_word(opening - 1, "if while switch")))
        return false;
    if (token_is(opening, "[")) {
        for (int k = 0; k < ARRAY_RANK && token_is(next, "[") && next->partner; k++)
            next += next->partner + 1;
        return next->kind == TOKEN_NAME && !next->gap && token_is(next + 1, "{");
    }
    for (const Token *token = opening + 1; token < closing; token++)
        if (token->kind != TOKEN_NAME && !token_among(token, ":: * [ ]"))
            return false;
    return token_is(opening, "(") && closing > opening + 1 && !token_is(opening + 1, "*") &&
           (next->kind == TOKEN_NUMBER || token_in(next, "({") ||
            (next->kind == TOKEN_NAME && !token_is_word(next, "as")) ||
            (token_is(next, "-") && name_is_wrapper(closing[-1].text)));
}

static void parse_group(Value *out, Reader *reader, Span inside) {
    static const char *const EXPECTED[] = {"expected ')', not '%s'", "expected ']', not '%s'",
                                           "expected '}', not '%s'"};
    const Token *opening = inside.first - 1;
    parse_sum(out, reader, &inside);
    inside = span_trim(inside);
    bool closed = span_is_empty(inside) && token_is(inside.end, token_closing_bracket(opening));
    if (span_is_empty(inside) && (closed || !token_closes(inside.end)))
        return;
    const char *cause = EXPECTED[strchr("([{", *opening->text) - "([{"];
    value_inherit_cause(
        out, &(Value){.cause = cause_of_stray(inside.first, cause), .culprit = inside.first});
    form_abandon(out, reader, opening);
    if (reader_in_program(reader))
        program_run(reader, inside);
}

static void parse_bracket(Value *out, Reader *reader, Span *rest) {
    const Token *opening = rest->first, *closing = span_closer(*rest);
    if (!closing) {
        value_set_unknown(out, rest->first++, "this '%s' is never closed");
        return;
    }
    bool list = list_starts(*rest, closing, reader->dialect), by_lines = reader->by_lines;
    rest->first = closing + 1;
    if (rest->first < rest->end && is_cast(reader, opening, closing)) {
        parse_signed(out, reader, rest);
        return;
    }
    reader->by_lines = false;
    if (!list)
        parse_group(out, reader, (Span){opening + 1, closing});
    else if (token_is(closing, token_closing_bracket(opening)))
        list_read(out, reader, (Span){opening + 1, closing}, true);
    else
        value_set_unknown(out, closing, "'%s' closes another kind of bracket");
    reader->by_lines = by_lines;
}

static void parse_radical(Value *out, Reader *reader, Span *rest) {
    const Token *sign = rest->first++;
    parse_signed(out, reader, rest);
    if (token_is(sign, "√")) {
        value_unary(out, reader, EXPR_SQRT, sign);
        return;
    }
    Value third, three;
    value_set_literal(&third, reader, "1", sign);
    value_set_literal(&three, reader, "3", sign);
    value_binary(&third, reader, EXPR_DIVIDE, &three, sign);
    value_binary(out, reader, EXPR_POWER, &third, sign);
}

static void parse_unknown(Value *out, Reader *reader, const Token *mark) {
    Error *error = &reader->constants->error;
    if (!reader->options->allow_unknowns)
        value_set_unknown(out, mark, "'?' is an unknown: this is a problem for garkfit");
    else
        value_set_number(
            out, reader,
            expr_define(reader_pool(reader), EXPR_FREE, NULL, EXPR_ZERO, mark->at, error), mark,
            error);
}

/* A macro, such as Julia's @SMatrix, is taken to convert what follows it. */
static void parse_macro(Value *out, Reader *reader, Span *rest) {
    const Token *name = rest->first + 1;
    rest->first += 2;
    parse_signed(out, reader, rest);
    if (out->kind == VALUE_NUMBER && !name_is_wrapper(name->text) && !token_is_word(name, "def"))
        doubt(&reader->doubts, DOUBT_CONVERSION, name);
}

static void parse_primary(Value *out, Reader *reader, Span *rest) {
    const Token *token = peek(reader, rest, true);
    bool program = reader_in_program(reader);
    if (token->kind == TOKEN_NUMBER) {
        value_set_literal(out, reader, rest->first++->text, token);
    } else if (token->kind == TOKEN_NAME) {
        parse_name(out, reader, rest);
    } else if (token_opens(token)) {
        parse_bracket(out, reader, rest);
    } else if (token_among(token, "√ ∛")) {
        parse_radical(out, reader, rest);
    } else if (token_is(token, "?")) {
        parse_unknown(out, reader, rest->first++);
    } else if (program && token_is(token, "@") && token + 2 < rest->end &&
               token[1].kind == TOKEN_NAME) {
        parse_macro(out, reader, rest);
    } else if (program && token_in(token, "&*:") && token + 1 < rest->end) {
        rest->first += 1 + token_is_word(token + 1, "mut"); /* an address, or Julia's symbol */
        parse_signed(out, reader, rest);
    } else if (token->kind == TOKEN_END) {
        value_set_unknown(out, rest->first, "a number is missing here");
    } else {
        value_set_unknown(out, token, cause_of_stray(token, "expected a number, not '%s'"));
        out->name = token->kind == TOKEN_STRING ? rest->first++ : NULL;
    }
}

static void parse_exponent(Value *base, Reader *reader, Span *rest) {
    const Token *sign = rest->first - 1, *name = peek(reader, rest, true);
    if (base->kind == VALUE_ARRAY && token_is_word(name, "T")) {
        value_transpose(base, reader, rest->first++);
        return;
    }
    Value exponent;
    parse_signed(&exponent, reader, rest);
    value_binary(base, reader, EXPR_POWER, &exponent, sign);
}

static void parse_power(Value *out, Reader *reader, Span *rest) {
    parse_primary(out, reader, rest);
    parse_postfix(out, reader, rest);
    if (accept(reader, rest, "^"))
        parse_exponent(out, reader, rest);
}

/* Every recursion goes through this function, so it limits the depth. */
void parse_signed(Value *out, Reader *reader, Span *rest) {
    const Token *token = peek(reader, rest, true);
    if (!parse_descend(out, reader, 1, rest->first))
        return;
    if (token_in(token, "+-")) {
        rest->first++;
        parse_signed(out, reader, rest);
    } else {
        parse_power(out, reader, rest);
    }
    reader->depth--;
    if (token_is(token, "-")) {
        Position at = out->number.at;
        bool named = out->name;
        value_unary(out, reader, EXPR_NEGATE, token);
        out->number.at = named ? at : token->at;
    }
}

/* A number is not the second factor of an implied product, since `1 2` probably lacks a comma. In
   LaTeX and Mathematica spaces never separate entries, so there only two numbers are refused. Of
   the other languages only Julia implies products, as in 2γ. */
static bool implies_product(const Reader *reader, Span *rest) {
    const Token *token = peek(reader, rest, false);
    if (token->kind == TOKEN_NUMBER)
        return token[-1].kind != TOKEN_NUMBER &&
               (reader->dialect & (DIALECT_LATEX | DIALECT_MATHEMATICA));
    if (token->kind != TOKEN_NAME && !token_among(token, "( { √ ∛"))
        return token_is(token, "[") && (reader->dialect & (DIALECT_LATEX | DIALECT_PLAIN));
    if (!reader_in_program(reader) || reader->dialect == DIALECT_MATHEMATICA)
        return true;
    return !token->gap && !token_is(token, "{") &&
           (token[-1].kind == TOKEN_NUMBER ||
            (reader->dialect == DIALECT_JULIA && token_is(token - 1, ")")));
}

/* 1/2γ is 1/(2γ) in Julia and γ/2 in Mathematica. Elsewhere it is ambiguous, unless the factor is
   not a constant, as in h/2k1. */
static void parse_attached_factors(Value *divisor, Reader *reader, Span *rest) {
    while (divisor->kind == VALUE_NUMBER && reader->dialect != DIALECT_MATHEMATICA &&
           implies_product(reader, rest) && rest->first->gap == GAP_NONE &&
           rest->first[-1].kind != TOKEN_NEWLINE) {
        const Token *first = rest->first;
        Value factor;
        parse_power(&factor, reader, rest);
        if (reader->dialect == DIALECT_JULIA)
            value_binary(divisor, reader, EXPR_MULTIPLY, &factor, first);
        else
            value_set_unknown(
                divisor, first,
                "ambiguous: is this factor above or below the '/'? Write a/(b*c) or (a/b)*c");
    }
}

/* Whether C and Fortran would round this quotient down. */
static bool truncates(const Token *slash) {
    int dividend = token_integer(slash - 1), divisor = token_integer(slash + 1);
    return slash[-1].kind == TOKEN_NUMBER && !slash[-1].real && slash[1].kind == TOKEN_NUMBER &&
           !slash[1].real && !(dividend >= 0 && divisor > 0 && dividend % divisor == 0);
}

static void parse_product(Value *out, Reader *reader, Span *rest) {
    const Token *start = peek(reader, rest, true);
    parse_signed(out, reader, rest);
    for (const Token *last = NULL; rest->first != last;) {
        last = rest->first;
        const Token *sign = peek(reader, rest, false);
        bool divides = token_among(sign, "/ //");
        rest->first += divides;
        if (!divides && !accept(reader, rest, "*") && !implies_product(reader, rest))
            break;
        Value factor;
        parse_signed(&factor, reader, rest);
        if (divides)
            parse_attached_factors(&factor, reader, rest);
        if (token_is(sign, "//") && reader->dialect == DIALECT_PYTHON)
            value_set_unknown(&factor, sign, "in Python '//' rounds down; a fraction takes '/'");
        if (divides && reader->rounds_quotients && sign - start <= 2 && truncates(sign))
            doubt(&reader->doubts, DOUBT_INTEGER_DIVISION, sign);
        value_binary(out, reader, divides ? EXPR_DIVIDE : EXPR_MULTIPLY, &factor, sign);
    }
}

void parse_sum(Value *out, Reader *reader, Span *rest) {
    parse_product(out, reader, rest);
    for (const Token *sign; token_in(sign = peek(reader, rest, false), "+-");) {
        rest->first++;
        Value term;
        parse_product(&term, reader, rest);
        value_binary(out, reader, token_is(sign, "+") ? EXPR_ADD : EXPR_SUBTRACT, &term, sign);
    }
}

void parse_whole(Value *out, Reader *reader, Span span) {
    parse_sum(out, reader, &span);
    if (!span_is_empty(span = span_trim(span)))
        parse_unexpected(out, span.first);
}

Expr parse_expression(Reader *reader, Span span) {
    Value value;
    parse_whole(&value, reader, span);
    if (value.kind == VALUE_ARRAY && !value.cause && !value.raw && grid_size(value.grid) == 1)
        return value.grid->rows[0].cells[0].expression;
    if (value.kind != VALUE_NUMBER)
        value_report(reader, &value);
    return value.kind == VALUE_NUMBER ? value.number.expression : EXPR_NONE;
}

/* The tokens of an option do not outlive it, so nothing that refers to them may be kept. */
Expr parse_option(Reader *reader, const char *text) {
    Tokens tokens = {0};
    Forms forms = reader->forms;
    Doubts doubts = reader->doubts;
    Dialect dialect = reader->dialect;
    reader->forms = (Forms){0};
    reader->dialect = DIALECT_PLAIN;
    bool lexed = lex_option(&tokens, text, reader->error);
    Expr value = lexed ? parse_expression(reader, tokens_span(&tokens)) : EXPR_NONE;
    forms_clear(&reader->forms);
    reader->forms = forms;
    reader->doubts = doubts;
    reader->dialect = dialect;
    tokens_clear(&tokens);
    return value;
}
