/* Calls: the functions of mathematics, conversions, and functions that are not known. */
#include <ctype.h>
#include <stdlib.h>

#include "base/memory.h"
#include "read/collect/program.h"
#include "read/syntax/vocabulary.h"
#include "read/value/parser.h"

/* A call takes about twice the stack of a bracket in typed text, and more in a program. */
enum { CALL_NESTING_COST = 1, PROGRAM_CALL_NESTING_COST = 5 };

typedef enum {
    CALL_UNARY,
    CALL_BINARY,
    CALL_SQUARE,
    CALL_CBRT,
    CALL_TAN,
    CALL_FRACTION, /* of one or two arguments */
    CALL_CAST,
    CALL_OTHER /* known not to be a conversion */
} CallKind;

typedef struct {
    CallKind call;
    ExprKind kind;
    bool everywhere; /* else only in a program */
    const char *names;
} BuiltinFunction;

/* A name with one of these words, such as MyExpReal, is no conversion either. */
static const char OTHER_FUNCTIONS[] =
    "exp log ln log2 log10 abs fabs dabs inv recip sqr square cube sqrt pow sin cos sinh cosh tanh "
    "asin acos min max floor ceil round sum cumsum len length size numel norm eps epsilon tiny "
    "huge kind range tril triu flip fliplr flipud reverse rev sort roll repmat tile kron dot "
    "gamma factorial linspace arange full fill sign print printf disp";

static const BuiltinFunction FUNCTIONS[] = {
    {CALL_UNARY, EXPR_SQRT, true,
     "sqrt sqrtf sqrtl sqrtq dsqrt qsqrt SUNRsqrt PetscSqrtReal PetscSqrtScalar squareroot"},
    {CALL_UNARY, EXPR_SIN, true, "sin sinl dsin PetscSinReal"},
    {CALL_UNARY, EXPR_COS, true, "cos cosl dcos PetscCosReal"},
    {CALL_UNARY, EXPR_ATAN, true, "atan atanl datan arctan PetscAtanReal"},
    {CALL_BINARY, EXPR_POWER, true, "pow powf powi powl power SUNRpowerR SUNRpowerI PetscPowReal"},
    {CALL_BINARY, EXPR_ROOT, true, "root"},
    {CALL_CBRT, EXPR_POWER, true, "cbrt cbrtl CubeRoot"},
    {CALL_TAN, EXPR_DIVIDE, true, "tan"},
    {CALL_FRACTION, EXPR_DIVIDE, true, "Fraction Rational frac mpq QQ"},
    {CALL_CAST, EXPR_LITERAL, true,
     "SUN_RCONST RCONST PetscRealConstant RC convert parse big BigFloat BigInt Float64 Float32 "
     "float double dble real mpf mpfr Decimal Integer longdouble float128 sym vpa static_cast"},
    {CALL_UNARY, EXPR_NEGATE, false, "negate neg"},
    {CALL_SQUARE, EXPR_MULTIPLY, false, "sqr square PetscSqr SUNSQR"},
    {CALL_BINARY, EXPR_ADD, false, "add plus"},
    {CALL_BINARY, EXPR_SUBTRACT, false, "sub subtract minus"},
    {CALL_BINARY, EXPR_MULTIPLY, false, "mul mult multiply times scale scaled"},
    {CALL_BINARY, EXPR_DIVIDE, false, "div divide"},
    {CALL_CAST, EXPR_LITERAL, false,
     "T T2 S N as from from_f64 into unwrap expect Some copy clone deepcopy astype to type map "
     "collect to_vec to_owned Rationalize SetPrecision MatrixForm constant toArray"},
    {CALL_OTHER, EXPR_LITERAL, false, OTHER_FUNCTIONS}};

/* Constants that programs take from a header or a type, also as in zero(T) or getOne(). */
static const struct {
    const char *names, *value;
    bool square_root;
} CONSTANTS[] = {{"zero getZero", "0", false},
                 {"one getOne", "1", false},
                 {"two", "2", false},
                 {"three", "3", false},
                 {"four", "4", false},
                 {"half", "0.5", false},
                 {"M_SQRT2 PETSC_SQRT2 SQRT_2", "2", true}};

static const BuiltinFunction *function_named(const char *word, bool program) {
    for (int i = 0; i < COUNT_OF(FUNCTIONS); i++)
        if ((program || FUNCTIONS[i].everywhere) && word_in(word, FUNCTIONS[i].names))
            return &FUNCTIONS[i];
    return NULL;
}

bool is_function_name(const char *word) {
    return word[0] && word[1] && function_named(word, false) != NULL;
}

bool builtin_constant(Value *out, Reader *reader, const Token *name) {
    Error *error = &reader->constants->error;
    if (token_is_word(name, "pi M_PI PETSC_PI")) {
        value_set_number(
            out, reader,
            expr_operation(reader_pool(reader), EXPR_PI, EXPR_NONE, EXPR_NONE, name->at, error),
            name, error);
        return true;
    }
    if (!reader_in_program(reader))
        return false;
    if (token_is_word(name, "null nullptr None nil nothing")) {
        *out = (Value){VALUE_NUMBER, .blank = true, .number = {EXPR_ZERO, name->at}};
        return true;
    }
    for (int i = 0; i < COUNT_OF(CONSTANTS); i++)
        if (token_is_word(name, CONSTANTS[i].names)) {
            value_set_literal(out, reader, CONSTANTS[i].value, name);
            if (CONSTANTS[i].square_root)
                value_unary(out, reader, EXPR_SQRT, name);
            return true;
        }
    return false;
}

static void read_arguments(CallSite *site, Reader *reader, bool polynomial) {
    const char *outer = reader->root_variable;
    for (Span rest = span_trim(site->inside); !span_is_empty(rest); rest = span_trim(rest)) {
        const Token *end = span_find(rest, ",;");
        Span item = span_trim((Span){rest.first, end});
        rest.first = end + 1;
        reader->root_variable = polynomial && !site->count ? "x" : outer;
        if (span_is_empty(item) && reader_in_program(reader))
            continue;
        Value *value = APPEND(site->values, site->count);
        if (!reader_in_program(reader))
            parse_whole(value, reader, item);
        else if (!program_item(value, reader, item))
            site->count--;
    }
    reader->root_variable = outer;
}

static bool is_constant(const Value *x) {
    return x->kind == VALUE_NUMBER || x->kind == VALUE_ARRAY;
}

/* A type or a context, such as the T of convert(T, x) or the field of fraction(field, 1, 2), comes
   before the numbers. Returns the index of the first number or array, or else 0. */
static int first_constant(const CallSite *site) {
    for (int k = 0; k < site->count; k++)
        if (is_constant(&site->values[k]))
            return k;
    return 0;
}

static void apply_function(Value *out, Reader *reader, const CallSite *site,
                           const BuiltinFunction *function) {
    const Token *name = site->name;
    bool converts = function->call == CALL_CAST || function->call == CALL_FRACTION;
    int first = converts ? first_constant(site) : 0;
    if (converts && site->count > 1 && token_is_word(name, "convert parse map") &&
        !site->has_receiver)
        first = 1;
    Value *x = site->values + first, *y = x + 1, work;
    int count = site->count - first;
    *out = *x;
    if (function->call == CALL_BINARY && count != 2) {
        value_set_unknown(
            out, name,
            function->kind == EXPR_ROOT
                ? "%s takes two arguments: a polynomial in x, and a number near the root"
                : "%s takes two arguments");
    } else if (function->call == CALL_BINARY || (function->call == CALL_FRACTION && count > 1)) {
        value_binary(out, reader, function->kind, y, name);
    } else if (!converts && count > 1) {
        value_set_unknown(out, name, "%s takes one argument");
    } else if (function->call == CALL_SQUARE) {
        value_binary(out, reader, EXPR_MULTIPLY, x, name);
    } else if (function->call == CALL_CBRT) {
        value_set_literal(x, reader, "1", name);
        value_set_literal(&work, reader, "3", name);
        value_binary(x, reader, EXPR_DIVIDE, &work, name);
        value_binary(out, reader, EXPR_POWER, x, name);
    } else if (function->call == CALL_TAN) {
        value_unary(out, reader, EXPR_SIN, name);
        value_unary(x, reader, EXPR_COS, name);
        value_binary(out, reader, EXPR_DIVIDE, x, name);
    } else if (function->call == CALL_UNARY) {
        value_unary(out, reader, function->kind, name);
    }
    out->python_list = false;
}

static bool is_type(const Value *x) {
    const char *name = x->kind == VALUE_OPAQUE && x->name ? x->name->text : "";
    return isupper((unsigned char)*name) || name_is_wrapper(name) ||
           name_has_word(name, "type dtype field ctx") ||
           (x->kind == VALUE_OPAQUE && x->call != NO_CALL);
}

/* An unknown function of one constant is taken for a conversion. So is one of an array and its
   sizes, and one of several fractions is taken for a list. */
static bool convert(Value *out, Reader *reader, CallSite *site) {
    int numbers = 0, fractions = 0, arrays = 0, named = 0, size;
    Value *found = NULL;
    for (Value *x = ADVANCE(site->values, site->has_receiver);
         x < ADVANCE(site->values, site->count); x++) {
        if (!is_constant(x) && !is_type(x))
            return false;
        numbers += x->kind == VALUE_NUMBER;
        fractions += x->kind == VALUE_NUMBER && !value_get_integer(&size, reader, x);
        arrays += x->kind == VALUE_ARRAY;
        named += x->name != NULL;
        found = x->kind == VALUE_ARRAY || (x->kind == VALUE_NUMBER && !arrays) ? x : found;
    }
    if (name_is_right_side(site->name->text) || name_has_word(site->name->text, OTHER_FUNCTIONS) ||
        (site->has_receiver && is_constant(site->values)))
        return false;
    if (numbers > 2 && fractions && numbers == site->count && named < numbers - 1) {
        list_join(out, reader, site->values, site->count, false, site->name);
        return true;
    }
    if (!found || (arrays ? arrays > 1 || fractions || !value_has_entries(found) : numbers > 1))
        return false;
    *out = *found;
    out->python_list = false;
    if (!name_is_wrapper(site->name->text) && (!arrays || found->name))
        doubt(&reader->doubts, DOUBT_CONVERSION, site->name);
    out->name = NULL;
    return true;
}

static void evaluate(Value *out, Reader *reader, CallSite *site, const BuiltinFunction *function) {
    static const BuiltinFunction FRACTION = {CALL_FRACTION, EXPR_DIVIDE, false, "F R Fr Q"};
    const Token *name = site->name;
    bool program = reader_in_program(reader), numbers = site->count > 0;
    for (int k = 0; k < site->count; k++)
        numbers &= site->values[k].kind == VALUE_NUMBER;
    if (numbers &&
        ((token_is_word(name, FRACTION.names) && isupper((unsigned char)name->text[0])) ||
         (site->owner && name_has_word(site->owner->text, "rational fraction ratio"))))
        function = &FRACTION;
    if ((site->is_statement && program_apply_call(out, reader, site)) ||
        (function != &FRACTION && array_call(out, reader, site)) ||
        (program && !token_is_word(name, "null") && (!numbers || token_is_word(name, "zero one")) &&
         builtin_constant(out, reader, name)))
        return;
    /* x.add(h, k) has no receiver among its values. */
    bool changes_receiver = site->is_statement && site->owner && !site->has_receiver;
    if (function && function->call != CALL_OTHER && site->count &&
        (function->everywhere || function->call != CALL_BINARY ||
         (site->count == 2 && !changes_receiver))) {
        apply_function(out, reader, site, function);
    } else if (function && !program) {
        value_set_unknown(out, site->inside.end, "expected a number, not '%s'");
    } else if (!program || function || !convert(out, reader, site)) {
        for (int k = 0; function && k < site->count; k++) /* as in err = abs(e1*k1 + e2*k2) */
            form_finish(&site->values[k], reader, reader->target, name);
        form_call(out, reader, name, site->values, site->count);
        if (program)
            program_note_call(reader, site);
    }
}

void call_evaluate(Value *out, Reader *reader, CallSite *site, const Value *receiver) {
    bool program = reader_in_program(reader), by_lines = reader->by_lines;
    int cost = program ? PROGRAM_CALL_NESTING_COST : CALL_NESTING_COST;
    if (!parse_descend(out, reader, cost, site->name))
        return;
    const BuiltinFunction *function = function_named(site->name->text, program);
    /* An unknown receiver is a module or a type, unless the method is arithmetic on it. */
    site->has_receiver =
        receiver && (receiver->kind != VALUE_OPAQUE ||
                     (function && !function->everywhere && function->call != CALL_OTHER &&
                      (function->call == CALL_CAST ? span_is_empty(site->inside)
                                                   : !span_has(site->inside, ","))));
    if (site->has_receiver)
        *APPEND(site->values, site->count) = *receiver;
    int scope =
        program ? scope_open(&reader->variables, SCOPE_LIST, reader->target, site->name) : 0;
    reader->by_lines = false;
    read_arguments(site, reader, function && function->kind == EXPR_ROOT);
    site->scope = scope;
    if (program)
        scope_close_from(&reader->variables, scope);
    evaluate(out, reader, site, function);
    reader->by_lines = by_lines;
    reader->depth -= cost;
    free(site->values);
}
