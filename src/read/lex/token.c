#include "read/lex/token.h"

#include <assert.h>
#include <stdlib.h>

#include "base/memory.h"

enum { CHUNK_BYTES = 16384 };

void tokens_clear(Tokens *tokens) {
    for (int i = 0; i < tokens->chunk_count; i++)
        free(tokens->spellings[i]);
    free((void *)tokens->spellings);
    free(tokens->items);
    *tokens = (Tokens){0};
}

void tokens_add(Tokens *tokens, Token token) {
    *APPEND(tokens->items, tokens->count) = token;
}

void tokens_finish(Tokens *tokens) {
    tokens->items = memory_resize(tokens->items, (size_t)tokens->count * sizeof(Token));
}

/* The > that closes this <, if only types stand between them; or else NULL. */
static Token *closing_angle(Token *opening) {
    int depth = 0;
    for (Token *token = opening; token < opening + 2L * LIMIT_LOOKAHEAD; token++) {
        depth += token_is(token, "<") - token_is(token, ">");
        if (depth == 0)
            return token[1].kind == TOKEN_NUMBER ? NULL : token;
        if (token->kind != TOKEN_NAME && token->kind != TOKEN_NEWLINE && token_integer(token) < 0 &&
            !token_among(token, "< > , :: * . ="))
            break;
    }
    return NULL;
}

/* A closing brace also ends the other brackets that are open, and a stray bracket is ignored. So a
   fault stays within its block. */
void tokens_pair(Tokens *tokens, bool angles) {
    int *open = NEW(int, tokens->count), depth = 0, braces = 0;
    for (Token *token = tokens->items; token < tokens->items + tokens->count; token++) {
        const Token *closing = angles && token > tokens->items && token_is(token, "<") &&
                                       (token[-1].kind == TOKEN_NAME || token_is(token - 1, "::"))
                                   ? closing_angle(token)
                                   : NULL;
        token->partner = closing ? (int)(closing - token) : 0;
        if (token_opens(token)) {
            open[depth++] = (int)(token - tokens->items);
            braces += token_is(token, "{");
        }
        while (token_is(token, "}") && braces && !token_is(&tokens->items[open[depth - 1]], "{"))
            depth--;
        Token *opening = depth ? &tokens->items[open[depth - 1]] : NULL;
        if (opening && token_closes(token) && token_is(token, token_closing_bracket(opening))) {
            opening->partner = (int)(token - opening);
            braces -= token_is(token, "}");
            depth--;
        }
    }
    free(open);
}

const char *tokens_spell(Tokens *tokens, const char *bytes, size_t length) {
    if (!tokens->chunk_count || tokens->chunk_used + length >= CHUNK_BYTES) {
        char *chunk = memory_resize(NULL, length < CHUNK_BYTES ? CHUNK_BYTES : length + 1);
        *APPEND(tokens->spellings, tokens->chunk_count) = chunk;
        tokens->chunk_used = 0;
    }
    char *copy = tokens->spellings[tokens->chunk_count - 1] + tokens->chunk_used;
    memcpy(copy, bytes, length);
    copy[length] = '\0';
    tokens->chunk_used += length + 1;
    return copy;
}

Span tokens_span(const Tokens *tokens) {
    assert(tokens->count > 0 && tokens->items[tokens->count - 1].kind == TOKEN_END);
    return (Span){tokens->items, tokens->items + tokens->count - 1};
}

/* Unlike tolower, this does not depend on the locale. */
static int lower(char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

bool word_in(const char *word, const char *list) {
    while (*list) {
        const char *rest = word;
        for (; *rest && *list != ' ' && lower(*rest) == lower(*list); list++)
            rest++;
        if (!*rest && (!*list || *list == ' '))
            return true;
        while (*list && *list++ != ' ')
            continue;
    }
    return false;
}

bool token_is_word(const Token *token, const char *list) {
    return token->kind == TOKEN_NAME && word_in(token->text, list);
}

bool token_among(const Token *token, const char *symbols) {
    return token->kind == TOKEN_SYMBOL && word_in(token->text, symbols);
}

bool span_has_word(Span span, const char *list) {
    for (const Token *token = span.first; token < span.end; token++)
        if (token_is_word(token, list))
            return true;
    return false;
}

size_t quoted_length(const char *text) {
    for (const char *end = text + 1; *end && *end != '\n'; end++) {
        if (*end == *text)
            return (size_t)(end - text) + 1;
        end += *end == '\\' && end[1] && end[1] != '\n';
    }
    return 0;
}

int token_integer(const Token *token) {
    if (token->kind != TOKEN_NUMBER)
        return -1;
    size_t digits = strspn(token->text, "0123456789");
    return token->text[digits] || digits > 9 ? -1 : (int)strtol(token->text, NULL, 10);
}

const Token *token_line_end(const Token *token) {
    while (!token_ends_line(token))
        token++;
    return token;
}

const Token *token_skip_line_ends(const Token *token) {
    while (token->kind == TOKEN_NEWLINE)
        token++;
    return token;
}

const Token *span_peek(Span span) {
    static const Token END = {.text = "", .kind = TOKEN_END};
    return span_is_empty(span) ? &END : span.first;
}

const char *token_closing_bracket(const Token *opening) {
    return token_is(opening, "(") ? ")" : token_is(opening, "[") ? "]" : "}";
}

const Token *span_closer(Span span) {
    if (span.first < span.end && span.first->partner)
        return span.first + span.first->partner < span.end ? span.first + span.first->partner
                                                           : NULL;
    int depth = 0;
    for (const Token *token = span.first; token < span.end; token++) {
        if (token->partner) {
            token += token->partner;
            continue;
        }
        depth += token_opens(token) - token_closes(token);
        if (depth <= 0)
            return token == span.first ? NULL : token;
        if (depth > 1 || token - span.first > LIMIT_UNPAIRED_TOKENS)
            break;
    }
    return NULL;
}

const Token *span_find(Span span, const char *symbols) {
    bool lines = strchr(symbols, '\n');
    int depth = 0;
    for (const Token *token = span.first; token < span.end; token++) {
        if (depth <= 0 && (token_in(token, symbols) || (lines && token->kind == TOKEN_NEWLINE)))
            return token;
        if (token->partner)
            token += token->partner;
        else
            depth += token_opens(token) - token_closes(token);
    }
    return span.end;
}

bool span_has(Span span, const char *symbols) {
    return span_find(span, symbols) < span.end;
}

Span span_ahead(const Token *first) {
    Span span = {first, first};
    while (span.end - first < LIMIT_LOOKAHEAD && !token_ends_line(span.end))
        span.end++;
    return span;
}

Span span_trim(Span span) {
    while (!span_is_empty(span) && span.first->kind == TOKEN_NEWLINE)
        span.first++;
    while (!span_is_empty(span) && span.end[-1].kind == TOKEN_NEWLINE)
        span.end--;
    return span;
}

void span_print(Text *out, Span span) {
    for (const Token *token = span.first; token < span.end; token++) {
        if (token != span.first && token->gap != GAP_NONE)
            text_append(out, " ");
        text_append(out, token->kind == TOKEN_NEWLINE ? " " : token->text);
    }
}

int compare_positions(const void *x, const void *y) {
    return position_compare(*(const Position *)x, *(const Position *)y);
}
