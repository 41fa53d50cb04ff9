/* The spellings of a decimal number: 1.5d-3, 1.5*^-3, 0.5f, 0.5_dp, 1_000, 0,5. */
#include <ctype.h>

#include "read/lex/lexer.h"

static bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

/* The length of a line continuation or a grouping mark between two digits, or 0. */
static size_t separator_length(const char *text, Dialect dialect) {
    static const char THIN_SPACE[] = "\u2009", NARROW_SPACE[] = "\u202F";
    if (*text == '\\' && (text[1] == '\n' || (text[1] == ',' && dialect == DIALECT_LATEX)))
        return 2 + strspn(text + 2, " ");
    if (*text == '_')
        return (dialect & (DIALECT_PYTHON | DIALECT_JULIA | DIALECT_C)) ||
               (dialect != DIALECT_FORTRAN && strspn(text + 1, "0123456789") >= 3);
    return *text == *THIN_SPACE &&
                   (!strncmp(text, THIN_SPACE, 3) || !strncmp(text, NARROW_SPACE, 3))
               ? 3
               : 0;
}

static const char *read_digits(Text *out, const char *text, Dialect dialect) {
    while (is_digit(*text)) {
        size_t length = strspn(text, "0123456789");
        text_append_bytes(out, text, length);
        text += length;
        size_t separator = separator_length(text, dialect);
        if (is_digit(text[separator]))
            text += separator;
    }
    return text;
}

/* Reads the rest of 0.788 675 134 59, whose first group has `size` digits. Printed tables use
   groups of 3 or 5. The second group must be full, and a shorter group must end the value. */
static const char *read_groups(Text *out, const char *text, size_t size) {
    for (bool first = true; (size == 3 || size == 5) && *text == ' '; first = false) {
        size_t length = strspn(text + 1, "0123456789");
        const char *end = text + 1 + length;
        bool last = !first && length > 0 && length < size &&
                    (strchr(",;eEdD\n", *end) || strspn(end, " ") > 1 || end[1] == '\n');
        if ((length != size && !last) || *end == '/' || (*end == '.' && is_digit(end[1])))
            break;
        text_append_bytes(out, text + 1, length);
        text = end;
    }
    return text;
}

/* The point belongs to the number in 1./x, but not in 1..., 1..2 or 2.sqrt(). */
static bool is_point(const char *text, bool decimal_comma) {
    bool method =
        *text == '.' && islower((unsigned char)text[1]) && islower((unsigned char)text[2]);
    return (*text == '.' && text[1] != '.' && !method) ||
           (decimal_comma && *text == ',' && is_digit(text[1]));
}

static const char *read_exponent(Text *out, const char *text, Dialect dialect) {
    static const char MINUS[] = "−";
    const char *letters = dialect == DIALECT_JULIA     ? "eEf"
                          : dialect == DIALECT_FORTRAN ? "eEdDqQ"
                                                       : "eEdD";
    bool blanks = dialect == DIALECT_FORTRAN; /* fixed form: 1.0 D0 and 1.0D 00 */
    const char *letter = text + (blanks && *text == ' ');
    size_t mark = !strncmp(letter, "*^", 2) ? 2 : *letter && strchr(letters, *letter);
    const char *sign = letter + mark;
    size_t sign_length =
        !strncmp(sign, MINUS, 3) ? 3 : *sign == '-' || *sign == '+' || (blanks && *sign == ' ');
    const char *digits = sign + sign_length;
    if (!mark || !is_digit(*digits))
        return text;
    digits += strspn(digits, "0");
    if (is_digit(*digits))
        text_append(out, sign_length && *sign != '+' && *sign != ' ' ? "e-" : "e");
    return read_digits(out, digits, DIALECT_PLAIN);
}

/* In 2f the letter is a factor, but not in 2.0f or in a program. */
static size_t suffix_length(const char *text, bool real, Dialect dialect) {
    char suffix[8] = {0};
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_')
        length++;
    if (*text == '_')
        return dialect == DIALECT_FORTRAN ||
                       ((dialect & (DIALECT_PLAIN | DIALECT_C)) && isalpha((unsigned char)text[1]))
                   ? length
                   : 0;
    if (!length || length >= sizeof suffix)
        return 0;
    memcpy(suffix, text, length);
    if (dialect == DIALECT_C)
        return word_in(suffix, "f l q u d m ul ll ull f32 f64 f128") ? length : 0;
    return (dialect == DIALECT_R || (real && dialect == DIALECT_PLAIN)) && word_in(suffix, "f l")
               ? length
               : 0;
}

size_t numeral_read(Text *out, bool *real, const char *text, Dialect dialect, NumeralRules rules) {
    const char *rest = read_digits(out, text, dialect);
    size_t whole = out->length;
    bool braced = dialect == DIALECT_LATEX && !strncmp(rest, "{,}", 3) && is_digit(rest[3]) &&
                  whole == 1 && (*text == '0' || strspn(rest + 3, "0123456789") != 3);
    *real = braced || is_point(rest, rules.decimal_comma);
    if (*real) {
        text_append(out, ".");
        rest = read_digits(out, rest + (braced ? 3 : 1), dialect);
        if (rules.spaced_groups)
            rest = read_groups(out, rest, out->length - whole - 1);
    }
    size_t mantissa = out->length;
    if (mantissa > whole + 1 && ((!strncmp(rest, "...", 3) && dialect != DIALECT_MATLAB) ||
                                 !strncmp(rest, "…", 3))) /* more digits, not shown */
        rest += 3;
    if (*rest == '`') /* Mathematica's precision */
        rest += strspn(rest, "`.0123456789");
    const char *end = read_exponent(out, rest, dialect);
    bool whole_value =
        mantissa == whole + 1 || (mantissa == whole + 2 && out->bytes[whole + 1] == '0');
    if (whole > 0 && whole_value && out->length == mantissa)
        out->length = whole;
    size_t suffix = suffix_length(end, *real || end != rest, dialect);
    *real |= end != rest || (suffix && dialect == DIALECT_C && strchr("fFdDmM", end[*end == '_']));
    return (size_t)(end - text) + suffix;
}
