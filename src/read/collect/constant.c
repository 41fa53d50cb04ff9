#include "read/collect/constant.h"

#include <ctype.h>
#include <stdlib.h>

#include "base/memory.h"
#include "read/lex/character.h"
#include "read/lex/lexer.h"
#include "read/syntax/suggestion.h"
#include "read/syntax/vocabulary.h"
#include "read/value/parser.h"

static const char *name_of(const Statement *statement) {
    return statement->target.name->text;
}

/* Orders by name, then definitions before assignments, then by place. If a name has a definition,
   an assignment to it gives a block, as in `let b = 1` followed by `b = b`. */
static int compare_statements(const Statement *x, const char *name, bool defined,
                              const Statement *place) {
    int order = strcmp(name_of(x), name);
    if (!order)
        order = (int)defined - (x->kind == STATEMENT_DEFINITION);
    return order ? order : (x > place) - (x < place);
}

static int compare_names(const void *x, const void *y) {
    const Statement *other = *(Statement *const *)y;
    return compare_statements(*(Statement *const *)x, name_of(other),
                              other->kind == STATEMENT_DEFINITION, other);
}

/* Binary search: the index of the first statement in reader->names that is not before this one. */
static int search(const Reader *reader, const char *name, bool defined, const Statement *place) {
    int low = 0, high = reader->name_count;
    while (low < high) {
        int middle = (low + high) / 2;
        if (compare_statements(reader->names[middle], name, defined, place) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static Statement *named(const Reader *reader, int index, const char *name) {
    bool inside = index >= 0 && index < reader->name_count;
    return inside && strcmp(name_of(reader->names[index]), name) == 0 ? reader->names[index] : NULL;
}

Statement *constant_find(const Reader *reader, const char *name) {
    Statement *first = named(reader, search(reader, name, true, reader->statements), name);
    if (!first || first->kind == STATEMENT_DEFINITION)
        return first;
    const Statement *place = reader->current ? reader->current : reader->end;
    Statement *latest = named(reader, search(reader, name, false, place) - 1, name);
    return latest ? latest : first;
}

static Statement *next_named(const Reader *reader, const Statement *statement) {
    const char *name = name_of(statement);
    bool defined = statement->kind == STATEMENT_DEFINITION;
    Statement *next = named(reader, search(reader, name, defined, statement) + 1, name);
    return next && next->kind == statement->kind ? next : NULL;
}

/* The VALUE of a setting "NAME=VALUE" for this name, or NULL. NAME is lexed, so γ matches gamma. */
static const char *setting_value(const char *setting, const char *name) {
    Tokens tokens = {0};
    Error error;
    const char *sign = strchr(setting, '=');
    char *key = string_printf("%.*s", (int)strcspn(setting, "="), setting);
    bool same = sign && lex_option(&tokens, key, &error) && tokens.items->kind == TOKEN_NAME &&
                token_ends_line(tokens.items + 1) && strcmp(tokens.items->text, name) == 0;
    tokens_clear(&tokens);
    free(key);
    return same ? sign + 1 : NULL;
}

static void apply_setting(Value *x, Reader *reader, const Statement *statement) {
    const char *setting = NULL;
    for (int i = 0; i < reader->options->setting_count; i++)
        if (setting_value(reader->options->settings[i], name_of(statement)))
            setting = reader->options->settings[i];
    if (!setting)
        return;
    Error *error = reader->error;
    Expr value = parse_option(reader, setting_value(setting, name_of(statement)));
    if (value == EXPR_NONE && !error->at.line)
        error_set(error, error->at, "--set %.60s: %s", setting, error->cause);
    Token *nowhere = variables_token(&reader->variables, (Token){.text = "", .at = error->at});
    value_set_number(x, reader, value, value == EXPR_NONE ? nowhere : statement->first, error);
}

/* For "γ ≈ 0.4358 is the root of 0 = 6γ³ - ...", returns the side of the equation that is not 0. */
static Span polynomial_after(const Statement *statement) {
    enum { REACH = 80 }; /* tokens: a sentence or two */
    bool root = false;
    const Token *start = statement->value.end;
    for (const Token *token = start;
         token->kind != TOKEN_END && token - statement->value.end < REACH; token++) {
        root |= token_is_word(token, "root zero solution");
        if (token->kind == TOKEN_NEWLINE)
            start = token + 1;
        if (!root || !token_is(token, "="))
            continue;
        const Token *end = token_line_end(token);
        end -= token_in(end - 1, ".,");
        if (token == start + 1 && token_integer(start) == 0)
            return (Span){token + 1, end};
        if (end == token + 2 && token_integer(token + 1) == 0)
            return (Span){start, token};
        break;
    }
    return (Span){start, start};
}

static void read_root(Value *x, Reader *reader, const Statement *statement) {
    Span polynomial = polynomial_after(statement);
    if (span_is_empty(polynomial))
        return;
    Value guess = *x;
    reader->root_variable = name_of(statement);
    parse_whole(x, reader, polynomial);
    draft_note(&reader->draft, "%.40s is the root that the text gives", name_of(statement));
    value_binary(x, reader, EXPR_ROOT, &guess, statement->first);
}

static bool is_definable_name(const char *word) {
    for (const char *letter = word; *letter; letter++)
        if (!isalnum((unsigned char)*letter) && *letter != '_' && !(*letter & 0x80))
            return false;
    return !word_in(word, "pi sqrt sin cos atan root");
}

void constant_keep_name(Value *x, Reader *reader, ExprKind kind, const Token *name) {
    Error *error = &reader->constants->error;
    Position at = x->number.at;
    if (x->kind != VALUE_NUMBER || !is_definable_name(name->text))
        return;
    value_set_number(
        x, reader,
        expr_define(reader_pool(reader), kind, name->text, x->number.expression, at, error), name,
        error);
    x->number.at = at;
}

static void give_name(Value *x, Reader *reader, const Statement *statement) {
    const Token *name = statement->target.name;
    const Statement *first = reader->names[search(reader, name->text, true, reader->statements)];
    const Statement *second = next_named(reader, first);
    bool defined = statement->kind == STATEMENT_DEFINITION;
    Key key;
    if (second)
        value_set_unknown(x, second->target.name, "'%s' is defined twice");
    else if (defined && !is_definable_name(name->text))
        value_set_unknown(x, name, "'%s' is built in: choose another name");
    else if (defined || !key_parse(&key, name->text, false) || !key.suffix.count)
        constant_keep_name(x, reader, statement->definition, name);
}

static void evaluate(Value *x, Reader *reader, Statement *statement) {
    const Token *name = statement->target.name;
    int calls = reader->forms.call_count;
    if (statement->kind != STATEMENT_DEFINITION && span_has(statement->value, ",;"))
        list_read(x, reader, statement->value, false);
    else
        parse_whole(x, reader, statement->value);
    if (x->kind == VALUE_ARRAY && !x->cause && grid_size(x->grid) == 1 && !x->raw)
        *x = (Value){VALUE_NUMBER, .number = x->grid->rows[0].cells[0]};
    x->number.at = statement->value.first->at;
    if (x->kind == VALUE_NUMBER && statement->definition == EXPR_PARAM)
        apply_setting(x, reader, statement);
    if (x->kind == VALUE_NUMBER && reader->dialect == DIALECT_LATEX &&
        token_is(statement->sign, "~"))
        read_root(x, reader, statement);
    if (x->kind == VALUE_NUMBER && target_is_simple(&statement->target))
        give_name(x, reader, statement);
    if (x->kind == VALUE_OPAQUE && x->call != NO_CALL)
        form_convert(x, reader, name);
    if (reader->forms.call_count > calls)
        reader->forms.calls[reader->forms.call_count - 1].target = name;
    statement->sum = form_finish(x, reader, name, statement->first);
}

void constant_evaluate(Value *out, Reader *reader, Statement *statement) {
    if (statement->reading) {
        value_set_name(out, statement->target.name);
        out->cause = "'%s' is defined in terms of itself";
        return;
    }
    if (!statement->evaluated) {
        const Statement *outer = reader->current;
        const char *variable = reader->root_variable;
        Dialect dialect = reader->dialect;
        reader->current = statement;
        reader->root_variable = NULL;
        reader->dialect = reader_in_program(reader) ? DIALECT_PLAIN : dialect;
        statement->reading = statement->evaluated = true;
        evaluate(&statement->result, reader, statement);
        statement->reading = false;
        reader->dialect = dialect;
        reader->root_variable = variable;
        reader->current = outer;
    }
    *out = statement->result;
    out->borrowed = out->kind == VALUE_ARRAY;
    if (out->kind == VALUE_FORM)
        form_copy(out, reader, statement->sum, statement->target.name);
}

void constants_start_pass(Reader *reader) {
    for (Statement *statement = reader->statements; statement != reader->end; statement++)
        statement->evaluated &= statement->result.kind == VALUE_NUMBER;
}

/* Its value is unlikely to be a pole of any expression. */
static bool built_in_value(Value *out, Reader *reader, const Token *name) {
    const Position nowhere = {0, 0};
    Error *error = &reader->constants->error;
    if (!reader->stated || !reader->stated->built_in ||
        strcmp(name->text, reader->stated->built_in) != 0)
        return false;
    if (reader->built_in == EXPR_ZERO) {
        Expr value = expr_literal(reader_pool(reader), "7919", nowhere, error);
        reader->built_in = value == EXPR_NONE ? value
                                              : expr_define(reader_pool(reader), EXPR_LET,
                                                            name->text, value, nowhere, error);
    }
    value_set_number(out, reader, reader->built_in, name, error);
    return true;
}

bool constant_value(Value *out, Reader *reader, const Token *name) {
    Statement *statement = constant_find(reader, name->text);
    if (!statement && built_in_value(out, reader, name))
        return true;
    if (!statement) {
        Expr named = reader->named_in_pool ? expr_find(reader_pool(reader), name->text) : EXPR_NONE;
        *out = (Value){VALUE_NUMBER, .number = {named, name->at}};
        return named != EXPR_NONE;
    }
    bool defined = statement->kind == STATEMENT_DEFINITION;
    /* In prose, h = 0.1 is a step size, and not a factor of the weights. */
    if (!defined && name_is_step(name->text) && span_is_single(statement->value) &&
        reader->has_formulas)
        return false;
    constant_evaluate(out, reader, statement);
    statement->used |= out->kind == VALUE_NUMBER || out->kind == VALUE_ARRAY;
    if (out->kind == VALUE_NUMBER && !defined && statement->strict)
        draft_note(&reader->draft, "constants without 'let'");
    if (out->kind != VALUE_NUMBER || !strpbrk(name->text, "0123456789"))
        out->number.at = name->at;
    out->name = name;
    return true;
}

bool constant_explain(const Reader *reader, const Token *name, bool called) {
    Suggestion suggestion = {.word = name->text};
    for (int i = 0; !called && i < reader->name_count && i < LIMIT_SUGGESTION_NAMES; i++)
        if (strcmp(name_of(reader->names[i]), name->text) != 0)
            suggestion_offer(&suggestion, name_of(reader->names[i]));
    if (strlen(name->text) > 2 && !is_function_name(name->text))
        suggestion_offer(&suggestion,
                         called ? "sqrt root sin cos atan"
                                : "sqrt root sin cos atan require minimize param structure order");
    if (called)
        return FAIL_AT(reader->error, name->at, "unknown function '%.40s'%s", name->text,
                       suggestion.hint[0] ? suggestion.hint
                                          : "; there are sqrt, root, sin, cos and atan");
    if (is_function_name(name->text))
        return FAIL_AT(reader->error, name->at, "expected '(' after %s", name->text);
    if (reader->named_in_pool || (suggestion.hint[0] && !is_greek_name(name->text)))
        return FAIL_AT(reader->error, name->at, "unknown name '%.40s'%s", name->text,
                       suggestion.hint);
    return FAIL_AT(reader->error, name->at, "'%.40s' is not defined: add a line '%s%.40s = VALUE'",
                   name->text,
                   reader->dialect == DIALECT_PLAIN                                ? "let "
                   : reader->dialect == DIALECT_LATEX && is_greek_name(name->text) ? "\\"
                                                                                   : "",
                   name->text);
}

/* Marks the statements whose names occur in other values. A single letter in prose is ignored. */
static void mark_mentions(Reader *reader) {
    const Token *done = NULL;
    for (Statement *statement = reader->statements; statement != reader->end; statement++) {
        reader->current = statement;
        if (statement->kind != STATEMENT_ASSIGNMENT && statement->kind != STATEMENT_DEFINITION &&
            statement->kind != STATEMENT_LINE)
            continue;
        bool words = statement->kind == STATEMENT_LINE && !span_has(statement->value, "|");
        const Token *token = done && done > statement->value.first ? done : statement->value.first;
        for (; token < statement->value.end; done = ++token) {
            Statement *meant =
                token->kind == TOKEN_NAME ? constant_find(reader, token->text) : NULL;
            bool prose = words && strlen(token->text) == 1;
            if (meant && meant != statement && !prose)
                meant->mentioned = true;
            reader->has_formulas |= token->kind == TOKEN_NAME && token_is(token + 1, "(") &&
                                    name_is_right_side(token->text);
        }
    }
    reader->current = NULL;
}

void constants_open(Reader *reader) {
    reader->names = NEW(Statement *, reader->statement_count);
    for (Statement *statement = reader->statements; statement != reader->end; statement++)
        if ((statement->kind == STATEMENT_ASSIGNMENT || statement->kind == STATEMENT_DEFINITION) &&
            target_is_simple(&statement->target))
            reader->names[reader->name_count++] = statement;
    for (const Statement *statement = reader->statements;
         statement != reader->end && !reader->stated; statement++)
        reader->stated = statement_family(statement);
    qsort((void *)reader->names, (size_t)reader->name_count, sizeof(Statement *), compare_names);
    mark_mentions(reader);
}

static bool check_setting(const Reader *reader, const char *setting) {
    Text params = {0};
    bool found = false;
    for (int i = 0; i < reader->name_count; i++)
        if (reader->names[i]->definition == EXPR_PARAM) {
            found |= setting_value(setting, name_of(reader->names[i])) != NULL;
            text_printf(&params, "%s%s", params.length ? ", " : "", name_of(reader->names[i]));
        }
    if (!strchr(setting, '='))
        error_set(reader->error, (Position){0, 0}, "--set %.60s: expected NAME=VALUE", setting);
    else if (!found)
        error_set(reader->error, (Position){0, 0}, "--set %.60s: no such param; the file has %s",
                  setting, params.length ? text_string(&params) : "none");
    text_clear(&params);
    return found;
}

bool constants_read_definitions(Reader *reader) {
    for (int i = 0; i < reader->options->setting_count; i++)
        if (!check_setting(reader, reader->options->settings[i]))
            return false;
    for (Statement *statement = reader->statements; statement != reader->end; statement++) {
        if (statement->kind != STATEMENT_DEFINITION)
            continue;
        if (statement->definition == EXPR_FREE && !reader->options->allow_unknowns)
            return FAIL_AT(reader->error, statement->first->at,
                           "'%.40s' is an unknown: this is a problem for garkfit",
                           name_of(statement));
        Value value;
        constant_evaluate(&value, reader, statement);
        statement->used = true;
        if (value.kind != VALUE_NUMBER)
            return value_report(reader, &value);
    }
    return true;
}
