#include "cli/gark.h"

#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "property/properties.h"
#include "read/catalogue.h"
#include "read/read.h"
#include "stability/stability.h"
#include "write/json.h"
#include "write/report.h"

struct gark_tableau {
    Tableau *tableau;
};

struct gark_result {
    Tableau *tableau; /* its own copy */
    CheckResult *check;
    char *report, *json;
};

struct gark_error {
    char *message;
    int line;
};

/* A public function at work: its thread uses the C locale, whatever the caller has chosen. */
typedef struct {
    locale_t ours, theirs;
    Error error;
} Call;

static void call_begin(Call *call) {
    *call = (Call){.ours = newlocale(LC_ALL_MASK, "C", (locale_t)0)};
    call->theirs = uselocale(call->ours);
}

static gark_error *error_from(const Error *error) {
    Text message = {0};
    error_print(&message, error);
    message.bytes[--message.length] = '\0';
    gark_error *out = NEW(gark_error, 1);
    *out = (gark_error){text_take(&message), error->at.line};
    return out;
}

static void call_end(Call *call, bool succeeded, gark_error **error) {
    if (error)
        *error = succeeded ? NULL : error_from(&call->error);
    uselocale(call->theirs);
    if (call->ours)
        freelocale(call->ours);
}

static gark_tableau *call_end_with(Call *call, Tableau *tableau, gark_error **error) {
    call_end(call, tableau != NULL, error);
    return tableau ? memory_copy(&(gark_tableau){tableau}, sizeof(gark_tableau)) : NULL;
}

const char *gark_version(void) {
    return PACKAGE_VERSION;
}

const char *gark_error_message(const gark_error *error) {
    return error->message;
}

int gark_error_line(const gark_error *error) {
    return error->line;
}

void gark_error_free(gark_error *error) {
    if (error)
        free(error->message);
    free(error);
}

gark_tableau *gark_read_text(const char *text, gark_error **error) {
    Call call;
    call_begin(&call);
    text = text ? text : "";
    return call_end_with(&call, read_text(text, strlen(text), "text", NULL, &call.error), error);
}

gark_tableau *gark_read_file(const char *path, gark_error **error) {
    Call call;
    call_begin(&call);
    char *resolved = catalogue_resolve(path ? path : "");
    Tableau *tableau = read_file(resolved, NULL, &call.error);
    free(resolved);
    return call_end_with(&call, tableau, error);
}

/* The reader judges a table's accuracy by its digits, so they are what says how a double counts.
   The exact ones stay below the length at which a fraction looks rounded. */
static void append_double(Text *out, double value) {
    long denominator = 1L << 20;
    double numerator = value * (double)denominator;
    if (fabs(value) >= 0x1p16 || numerator != floor(numerator)) {
        text_printf(out, "%.15e", value);
        return;
    }
    for (; denominator > 1 && fmod(numerator, 2) == 0; denominator /= 2)
        numerator /= 2;
    text_printf(out, "%lld", (long long)numerator);
    if (denominator > 1)
        text_printf(out, "/%ld", denominator);
}

static bool check_block(const gark_block *block, Error *error) {
    static const char name_characters[] = "ADEILUabcdehlnpqst0123456789{,}";
    const char *name = block->name ? block->name : "";
    if (!name[0] || name[strspn(name, name_characters)])
        return FAIL(error, "'%.40s' is not the name of a block", name);
    if (block->rows < 1 || block->columns < 1 || block->rows > LIMIT_STAGES ||
        block->columns > LIMIT_STAGES)
        return FAIL(error, "%s must have from 1 to %d rows and columns", name, LIMIT_STAGES);
    if (!block->values)
        return FAIL(error, "%s has no values", name);
    for (int k = 0; k < block->rows * block->columns; k++)
        if (!isfinite(block->values[k]))
            return FAIL(error, "%s is not finite in row %d, column %d", name,
                        k / block->columns + 1, k % block->columns + 1);
    return true;
}

static bool append_block(Text *out, const gark_block *block, Error *error) {
    if (!check_block(block, error))
        return false;
    text_printf(out, "%s =", block->name);
    for (int k = 0; k < block->rows * block->columns; k++) {
        text_append(out, k % block->columns ? ", " : block->rows > 1 ? "\n  " : " ");
        append_double(out, block->values[k]);
    }
    text_append(out, "\n");
    return true;
}

gark_tableau *gark_from_blocks(const char *lines, const gark_block *blocks, int count,
                               gark_error **error) {
    Call call;
    call_begin(&call);
    Text text = {0};
    text_printf(&text, "%s\n", lines ? lines : "");
    bool valid = (blocks && count > 0) || FAIL(&call.error, "there are no blocks");
    for (int k = 0; valid && k < count; k++)
        valid = append_block(&text, &blocks[k], &call.error);
    Tableau *tableau =
        valid ? read_text(text.bytes, text.length, "table", NULL, &call.error) : NULL;
    text_clear(&text);
    return call_end_with(&call, tableau, error);
}

gark_tableau *gark_from_butcher(int stages, const double *A, const double *b, const double *bhat,
                                const double *c, gark_error **error) {
    gark_block blocks[4] = {{"A", stages, stages, A}, {"b", 1, stages, b}};
    int count = 2;
    if (bhat)
        blocks[count++] = (gark_block){"bhat", 1, stages, bhat};
    if (c)
        blocks[count++] = (gark_block){"c", 1, stages, c};
    return gark_from_blocks("structure = rk", blocks, count, error);
}

void gark_tableau_free(gark_tableau *tableau) {
    if (tableau)
        tableau_free(tableau->tableau);
    free(tableau);
}

static char *render(void (*write)(Text *, const CheckResult *), const CheckResult *check) {
    Text text = {0};
    write(&text, check);
    return text_take(&text);
}

/* One job: the caller may have threads of its own. */
gark_result *gark_check(const gark_tableau *tableau, unsigned flags, gark_error **error) {
    Call call;
    call_begin(&call);
    CheckOptions options = {
        .only_order = (flags & GARK_CHECK_ONLY_ORDER) != 0, .diagnose = true, .jobs = 1};
    gark_result *result = NEW(gark_result, 1);
    if (flags & ~(unsigned)GARK_CHECK_ONLY_ORDER) {
        error_set(&call.error, (Position){0, 0}, "unknown flags %#x", flags);
    } else {
        result->tableau = tableau_copy(tableau->tableau);
        result->check = check_run(result->tableau, &options, &call.error);
    }
    if (result->check) {
        result->report = render(write_report, result->check);
        result->json = render(write_json, result->check);
    } else {
        gark_result_free(result);
        result = NULL;
    }
    call_end(&call, result != NULL, error);
    return result;
}

void gark_result_free(gark_result *result) {
    if (!result)
        return;
    free(result->json);
    free(result->report);
    check_free(result->check);
    tableau_free(result->tableau);
    free(result);
}

int gark_order(const gark_result *result) {
    return result->check->order.time.order;
}

int gark_order_autonomous(const gark_result *result) {
    return result->check->order.main.order;
}

int gark_embedded_order(const gark_result *result) {
    const OrderResult *order = &result->check->order;
    return order->has_embedded ? order->embedded.order : -1;
}

double gark_max_residual(const gark_result *result) {
    return wide_get_d(result->check->order.main.max_residual);
}

double gark_error_norm(const gark_result *result) {
    return wide_get_d(result->check->order.main.error_norm);
}

typedef struct {
    bool known, holds;
} Answer;

static Answer answer_of(const CheckResult *check, gark_property property) {
    const Properties *properties = check->properties;
    const Profile *profile = check->stability ? check->stability->profiles : NULL;
    bool staged = properties && properties->has_stages, decided = profile && profile->decided;
    switch (property) {
    case GARK_CLAIMS_HOLD:
        return (Answer){!check->limited, check->claims_hold};
    case GARK_EXACT:
        return (Answer){true, check->order.main.exact};
    case GARK_ORDER_IS_DECIDED:
        return (Answer){true, check->order.time.end == ORDER_DECIDED};
    case GARK_INTERNALLY_CONSISTENT:
        return (Answer){staged, staged && properties->internally_consistent};
    case GARK_STIFFLY_ACCURATE:
        return (Answer){staged, staged && properties->stiffly_accurate};
    case GARK_IMIM:
        return (Answer){staged, staged && properties->imim};
    case GARK_A_STABLE:
        return (Answer){decided, decided && profile->a_stable.holds};
    case GARK_L_STABLE:
        return (Answer){decided, decided && profile->l_stable.holds};
    case GARK_STABILITY_IS_PROVED:
        return (Answer){decided, decided && profile->a_stable.proved && profile->l_stable.proved};
    case GARK_PARTIAL:
        return (Answer){true, warnings_say_partial(&check->warnings)};
    }
    return (Answer){false, false};
}

int gark_holds(const gark_result *result, gark_property property) {
    return answer_of(result->check, property).holds;
}

int gark_knows(const gark_result *result, gark_property property) {
    return answer_of(result->check, property).known;
}

int gark_warning_count(const gark_result *result) {
    return result->check->warnings.count;
}

static const Warning *warning_at(const gark_result *result, int index) {
    const Warnings *warnings = &result->check->warnings;
    return index >= 0 && index < warnings->count ? &warnings->items[index] : NULL;
}

const char *gark_warning_code(const gark_result *result, int index) {
    const Warning *warning = warning_at(result, index);
    return warning ? warning_code(warning->kind) : NULL;
}

const char *gark_warning_text(const gark_result *result, int index) {
    const Warning *warning = warning_at(result, index);
    return warning ? warning->text : NULL;
}

int gark_warning_line(const gark_result *result, int index) {
    const Warning *warning = warning_at(result, index);
    return warning ? warning->at.line : 0;
}

const char *gark_report(const gark_result *result) {
    return result->report;
}

const char *gark_json(const gark_result *result) {
    return result->json;
}
