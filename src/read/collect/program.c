#include "read/collect/program.h"

#include <stdlib.h>

#include "base/memory.h"
#include "read/collect/constant.h"
#include "read/syntax/vocabulary.h"

/* A block takes about the stack of this many brackets. */
enum { BLOCK_NESTING_COST = 2 };

/* A sequence of statements in one pair of braces, or in the whole file. */
typedef struct {
    Reader *reader;
    Span rest;
    int scope;           /* in which it starts */
    const Token *header; /* the start of the current statement */
} Sequence;

static Scope *current_scope(const Reader *reader) {
    return &reader->variables.scopes[reader->variables.scope];
}

static void end_statement(Sequence *run) {
    Variables *variables = &run->reader->variables;
    while (variables->scope > run->scope && current_scope(run->reader)->brief)
        scope_close_from(variables, variables->scope);
    run->header = run->rest.first;
}

static bool defines_routine(Span header) {
    if (span_has_word(header, "class struct impl mod namespace fn func function object"))
        return true;
    const Token *bracket = span_find(header, "(");
    return bracket < header.end && bracket > header.first &&
           !token_is_word(bracket - 1, "switch match catch");
}

static void run_block(Sequence *run) {
    Reader *reader = run->reader;
    const Token *opening = run->rest.first, *closing = span_closer(run->rest);
    Span header = {opening - FLINT_MIN(opening - run->header, 8L * LIMIT_LOOKAHEAD), opening};
    Value ignored;
    if (!closing || !parse_descend(&ignored, reader, BLOCK_NESTING_COST, opening)) {
        run->rest.first = closing ? closing + 1 : opening + 1;
        return;
    }
    bool governed = reader->variables.scope > run->scope && current_scope(reader)->brief;
    bool arm = opening > run->header && token_is(opening - 1, ":"); /* Rust's `pattern => {` */
    ScopeKind kind = governed                  ? SCOPE_BLOCK
                     : arm                     ? SCOPE_BRANCH
                     : defines_routine(header) ? SCOPE_ROUTINE
                                               : SCOPE_BLOCK;
    const Token *label = kind == SCOPE_ROUTINE ? nesting_label(header) : arm ? opening - 2 : NULL;
    int scope = scope_open(&reader->variables, kind, label, opening);
    current_scope(reader)->alternative = arm;
    if (governed && reader->variables.scopes[current_scope(reader)->parent].kind == SCOPE_BRANCH)
        current_scope(reader)->label = nesting_label(header);
    program_run(reader, (Span){opening + 1, closing});
    scope_close_from(&reader->variables, scope);
    reader->depth -= BLOCK_NESTING_COST;
    run->rest.first = closing + 1;
    end_statement(run);
}

static void open_case(Sequence *run) {
    Variables *variables = &run->reader->variables;
    Span header = span_ahead(run->rest.first);
    header.end = span_find(header, ":");
    if (variables->scope > run->scope)
        scope_close_from(variables, run->scope + 1);
    scope_open(variables, SCOPE_BRANCH, nesting_label(header), header.first);
    current_scope(run->reader)->alternative = true;
    run->rest.first = header.end < run->rest.end ? header.end + 1 : run->rest.end;
    run->header = run->rest.first;
}

/* The keywords of the languages with braces. The scope lasts for one statement or block. */
static bool read_control(Sequence *run) {
    Variables *variables = &run->reader->variables;
    const Token *word = run->rest.first;
    if (token_is_word(word, "case") ||
        (token_is_word(word, "default") && token_is(word + 1, ":"))) {
        open_case(run);
        return true;
    }
    bool loop = token_is_word(word, "for foreach while do loop") &&
                !span_has_word((Span){run->header, word < run->header + 8 ? word : run->header + 8},
                               "impl");
    if (!loop && !token_is_word(word, "if else"))
        return false;
    if (variables->scope - run->scope < LIMIT_NESTING || !current_scope(run->reader)->brief) {
        scope_open(variables, loop ? SCOPE_LOOP : SCOPE_BRANCH, NULL, word);
        current_scope(run->reader)->brief = true;
        current_scope(run->reader)->alternative = token_is_word(word, "else");
    }
    run->rest.first++;
    if (loop && token_is(word + 1, "(") && span_closer(run->rest))
        run->rest.first = span_closer(run->rest) + 1;
    else if (loop)
        run->rest.first =
            span_find((Span){word + 1, token_line_end(word) < run->rest.end ? token_line_end(word)
                                                                            : run->rest.end},
                      "{");
    if (token_is_word(word, "for") && current_scope(run->reader)->start == word)
        loop_read_header(current_scope(run->reader), (Span){word + 1, run->rest.first},
                         run->reader->dialect);
    for (const Token *token = word + 1; loop && token < run->rest.first; token++)
        if (token->kind == TOKEN_NAME &&
            (token_in(token + 1, "=:") || token_is_word(token + 1, "in of")))
            assign_unknown(run->reader, token);
    return true;
}

/* An array that stands alone is named after its routine, as the getB of `return {...}`; or after
   the member that it initialises, as in b({...}). */
static void read_lone_value(Sequence *run, bool returned) {
    Reader *reader = run->reader;
    const Token *first = run->rest.first;
    Value value;
    reader->in_value = returned;
    parse_sum(&value, reader, &run->rest);
    int count = reader->variables.count;
    variables_add_unnamed(reader, &value, 1, first);
    if (reader->variables.count > count && !token_is(run->rest.first, ",") &&
        !token_is(first - (first > reader->text.first), ","))
        reader->variables.items[count].name =
            reader->variables.scopes[current_scope(reader)->routine].label;
    if (reader->variables.count > count && !returned && first->kind == TOKEN_NAME &&
        token_opens(first + 1) && !name_makes_array(first->text) &&
        !variable_visible(&reader->variables, first->text, NULL, NO_SLOT))
        reader->variables.items[count].name = first;
    if (first->kind == TOKEN_NAME && run->rest.first == first + 3 && token_is(first + 1, "+") &&
        token_is(first + 2, "+"))
        assign_unknown(reader, first);
    run->rest.first += run->rest.first == first;
}

static bool holds_data(const Sequence *run) {
    const Token *closing = span_closer(run->rest),
                *first = token_skip_line_ends(run->rest.first + 1);
    Span inside = {first, closing};
    return closing &&
           (!(run->reader->dialect & ANY_BRACED) ||
            (!span_has(inside, ";=") && (first->kind == TOKEN_NUMBER ||
                                         first->kind == TOKEN_STRING || token_in(first, "{-"))));
}

static void read_statement(Sequence *run, bool line_start) {
    Reader *reader = run->reader;
    const Token *token = run->rest.first, *next;
    Value value;
    if (!reader->target) {
        reader->doubts = (Doubts){0};
        reader->outermost = token;
    }
    if ((reader->dialect & ANY_BRACED) && read_control(run))
        return;
    if (token_is(token, "{") && !holds_data(run)) {
        run_block(run);
    } else if ((next = declaration_read(reader, run->rest, line_start))) {
        run->rest.first = next < run->rest.end ? next : run->rest.end;
    } else if (token_is_word(token, "return")) {
        do
            run->rest.first++;
        while (!span_is_empty(run->rest) && !token_ends_line(run->rest.first) &&
               (read_lone_value(run, true), token_is(run->rest.first, ",")));
    } else if (!assignment_read(&value, reader, &run->rest)) {
        bool operand =
            token->kind == TOKEN_NAME || token->kind == TOKEN_NUMBER || token_opens(token);
        bool word = token->kind == TOKEN_NAME && token[1].kind == TOKEN_NAME;
        if (operand && !word)
            read_lone_value(run, false);
        else
            run->rest.first++;
    }
}

void program_run(Reader *reader, Span statements) {
    Sequence run = {reader, statements, reader->variables.scope, statements.first};
    bool by_lines = reader->by_lines, in_value = reader->in_value, line_start = true;
    bool outermost = reader->depth == 0, braced = reader->dialect & ANY_BRACED;
    const Token *target = reader->target;
    reader->target = NULL;
    while (!span_is_empty(run.rest) && reader->variables.count <= LIMIT_VARIABLES_READ) {
        const Token *token = run.rest.first;
        if (token->kind == TOKEN_NEWLINE || token_is(token, ";")) {
            run.rest.first++;
            line_start = true;
            bool pending = token > statements.first &&
                           (token_is(token - 1, ")") || token_is_word(token - 1, "else"));
            if (token_is(token, ";") ? braced
                                     : reader->dialect != DIALECT_C && !(braced && pending))
                end_statement(&run);
            continue;
        }
        if (outermost && !braced &&
            (token == statements.first || token[-1].kind == TOKEN_NEWLINE)) {
            const Token *first = nesting_start_line(reader, token);
            run.rest.first = first < run.rest.end ? first : run.rest.end;
            if (span_is_empty(run.rest) || token_ends_line(first))
                continue;
        }
        reader->by_lines = reader->dialect != DIALECT_C;
        reader->in_value = false;
        read_statement(&run, line_start);
        line_start = false;
    }
    if (reader->variables.scope > run.scope)
        scope_close_from(&reader->variables, run.scope + 1);
    reader->by_lines = by_lines;
    reader->in_value = in_value;
    reader->target = target;
}

bool program_item(Value *out, Reader *reader, Span item) {
    bool in_value = reader->in_value;
    reader->in_value = true;
    bool assigned = assignment_read(out, reader, &item);
    if (!assigned && token_is_word(item.first, "function"))
        value_set_name(out, item.first);
    else if (!assigned)
        parse_sum(out, reader, &item);
    if (!span_is_empty(item = span_trim(item))) {
        /* A list of zeros that a comprehension makes only allocates. */
        bool zeros = token_is_word(item.first, "for") && !out->cause &&
                     (out->kind == VALUE_ARRAY ? !value_has_entries(out)
                                               : out->number.expression == EXPR_ZERO);
        form_finish(out, reader, NULL, item.first);
        parse_unexpected(out, item.first);
        out->blank = zeros;
        if (parse_descend(out, reader, BLOCK_NESTING_COST, item.first)) {
            program_run(reader, item);
            reader->depth -= BLOCK_NESTING_COST;
        }
    }
    reader->in_value = in_value;
    return !assigned;
}

static void free_grids(Reader *reader, int first, int end) {
    for (int k = first; k < end; k++)
        grid_clear(reader->grids[k]);
}

bool program_collect(Reader *reader, Span text) {
    Variables ahead = {0};
    int grids = reader->grid_count; /* the first of the previous pass */
    for (int pass = 1;; pass++) {
        int own_grids = reader->grid_count;
        reader->cells = reader->visited = reader->repeated = 0;
        program_run(reader, text);
        if (pass == LIMIT_PROGRAM_PASSES || reader->variables.constants <= ahead.constants ||
            reader->variables.count > LIMIT_VARIABLES_READ)
            break;
        free_grids(reader, grids, own_grids);
        grids = own_grids;
        variables_clear(&ahead);
        ahead = reader->variables;
        reader->ahead = &ahead;
        variables_init(&reader->variables);
        forms_clear(&reader->forms);
        constants_start_pass(reader);
        statements_clear(&reader->settings);
    }
    reader->ahead = NULL;
    for (int k = 0; k < ahead.token_count; k++) /* a cause may still name them */
        *APPEND(reader->variables.tokens, reader->variables.token_count) = ahead.tokens[k];
    ahead.token_count = 0;
    variables_clear(&ahead);
    return reader->variables.count <= LIMIT_VARIABLES_READ ||
           FAIL(reader->error, "the file exceeds the limit of %d assignments",
                LIMIT_VARIABLES_READ);
}
