/* Tokens are names, numbers and symbols. Each has one spelling, whatever the notation. */
#ifndef GARK_READ_LEX_TOKEN_H
#define GARK_READ_LEX_TOKEN_H

#include <string.h>

#include "base/error.h"
#include "base/limits.h"

typedef enum {
    TOKEN_END,
    TOKEN_NEWLINE,
    TOKEN_NUMBER, /* as expr_literal takes it */
    TOKEN_NAME,   /* Greek letters are spelt out */
    TOKEN_SYMBOL,
    TOKEN_STRING,  /* without its quotes */
    TOKEN_COMMAND, /* of LaTeX, without its backslash */
    TOKEN_RULE     /* a horizontal line */
} TokenKind;

#define OPERATORS "+ - * / // ^"

typedef enum { GAP_NONE, GAP_SPACE, GAP_WIDE } Gap;

typedef struct {
    const char *text;
    Position at;
    int offset;         /* in the source, in bytes */
    int partner;        /* of an opening bracket: how many tokens later it closes; or 0 */
    unsigned char kind; /* a TokenKind */
    unsigned char gap;  /* the Gap before it */
    bool real;          /* a number that was written with a point or an exponent */
} Token;

/* The last token is TOKEN_END. */
typedef struct {
    Token *items;
    int count;
    char **spellings; /* chunks that hold the texts */
    int chunk_count;
    size_t chunk_used;
} Tokens;

/* The tokens from `first` up to, but not including, `end`. It is always safe to read `*end`. */
typedef struct {
    const Token *first, *end;
} Span;

void tokens_clear(Tokens *tokens);
void tokens_add(Tokens *tokens, Token token);

/* Frees the unused memory. No token may be added afterwards. */
void tokens_finish(Tokens *tokens);

/* Sets the partners. With `angles`, the < and > around type arguments are brackets too. */
void tokens_pair(Tokens *tokens, bool angles);

/* A copy of the bytes, as a string that lasts as long as the tokens. */
const char *tokens_spell(Tokens *tokens, const char *bytes, size_t length);

/* Everything but TOKEN_END. */
Span tokens_span(const Tokens *tokens);

static inline bool token_equals(const Token *token, TokenKind kind, const char *text) {
    return token->kind == kind && token->text[0] == text[0] && strcmp(token->text, text) == 0;
}

static inline bool token_is(const Token *token, const char *symbol) {
    return token_equals(token, TOKEN_SYMBOL, symbol);
}

/* A symbol of one character, which is among these. */
static inline bool token_in(const Token *token, const char *symbols) {
    return token->kind == TOKEN_SYMBOL && !token->text[1] && strchr(symbols, token->text[0]);
}

static inline bool token_opens(const Token *token) {
    return token_in(token, "([{");
}

static inline bool token_closes(const Token *token) {
    return token_in(token, ")]}");
}

static inline bool token_ends_line(const Token *token) {
    return token->kind == TOKEN_NEWLINE || token->kind == TOKEN_END;
}

static inline bool span_is_empty(Span span) {
    return span.first >= span.end;
}

static inline bool span_is_single(Span span) {
    return span.end == span.first + 1;
}

/* Whether `word` is in the list, whose words are separated by spaces. Letter case is ignored. */
bool word_in(const char *word, const char *list);
bool token_is_word(const Token *token, const char *list);
bool token_among(const Token *token, const char *symbols); /* a list of symbols of any length */
bool span_has_word(Span span, const char *list);

/* The length of the string that starts here, with both quotes; 0 if its line ends first. */
size_t quoted_length(const char *text);

/* The value of a whole number of at most nine digits, else -1. */
int token_integer(const Token *token);

/* The token that ends this one's line. */
const Token *token_line_end(const Token *token);
const Token *token_skip_line_ends(const Token *token);

/* The first token, or TOKEN_END if the span is empty. */
const Token *span_peek(Span span);

/* ")" for "(", and so on. */
const char *token_closing_bracket(const Token *opening);

/* The bracket that closes the first token of the span, or NULL. */
const Token *span_closer(Span span);

/* The first of these symbols outside all brackets, else the span's end. "\n" is a line end. */
const Token *span_find(Span span, const char *symbols);
bool span_has(Span span, const char *symbols);

/* The next tokens of this line, enough for the indices or the type of any real declaration. */
Span span_ahead(const Token *first);

/* Removes the line ends at both sides. */
Span span_trim(Span span);

/* The tokens' texts, with a space for each gap. */
void span_print(Text *out, Span span);

/* Orders positions as in the text, in the manner of strcmp. */

/* The same for qsort and bsearch, on items that start with a Position. */
int compare_positions(const void *x, const void *y);

#endif
