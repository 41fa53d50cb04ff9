/* libgark. All computation runs in thread_run, and the rest only copies data, or probes the
   caller's step. So no public function depends on the caller's floating-point state, locale, MPFR
   or FLINT, or needs a large stack. */
#include "gark.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/thread.h"
#include "base/utf8.h"
#include "probe/sources/gark_probe.h"
#include "property/analysis.h"
#include "read/catalogue.h"
#include "read/read.h"
#include "report/json.h"
#include "report/report.h"
#include "stability/stability.h"

/* The type gark_tableau is never defined: a pointer to it points to a Tableau. */

typedef enum { ANSWER_UNKNOWN, ANSWER_NO, ANSWER_YES } LibraryAnswer;

enum { PROPERTY_COUNT = GARK_PARTIAL + 1 };

struct gark_result {
    int order, order_autonomous, embedded_order;
    double max_residual, error_norm;
    LibraryAnswer answers[PROPERTY_COUNT];
    Warnings warnings;
    char *report, *json;
};

struct gark_error {
    char *message;
    int line;
};

/* The arguments and the outcome of a public function. */
typedef struct {
    const char *string; /* a text, a path, or the lines that go with the blocks */
    const char *record; /* of a probe */
    const gark_block *blocks;
    int block_count;
    const Tableau *tableau;
    unsigned flags;
    void *outcome; /* NULL after a failure */
    Error error;
} LibraryCall;

static gark_error *error_from(const Error *error) {
    Text message = {0};
    error_print(&message, error);
    message.bytes[--message.length] = '\0';
    gark_error *out = NEW(gark_error, 1);
    *out = (gark_error){text_take(&message), error->at.line};
    return out;
}

static void *perform(void (*work)(void *call), LibraryCall *call, gark_error **error) {
    if (!thread_run(work, call))
        error_set(&call->error, (Position){0, 0}, "cannot start a thread");
    if (error)
        *error = call->outcome ? NULL : error_from(&call->error);
    return call->outcome;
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

static void do_read_text(void *context) {
    LibraryCall *call = context;
    call->outcome = read_text(call->string, strlen(call->string), "text", NULL, &call->error);
}

gark_tableau *gark_read_text(const char *text, gark_error **error) {
    return perform(do_read_text, &(LibraryCall){.string = text ? text : ""}, error);
}

static void do_read_file(void *context) {
    LibraryCall *call = context;
    char *path = catalogue_resolve(call->string);
    call->outcome = read_file(path, NULL, &call->error);
    free(path);
}

gark_tableau *gark_read_file(const char *path, gark_error **error) {
    return perform(do_read_file, &(LibraryCall){.string = path ? path : ""}, error);
}

/* The reader infers the accuracy of an entry from its digits. A multiple of 2^-20 below 2^16
   becomes a fraction of at most 11 + 7 digits, which counts as exact. Any other double gets 16
   digits. */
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
    if (!name[0] || name[strspn(name, name_characters)]) {
        char *text = utf8_string(name);
        error_set(error, (Position){0, 0}, "'%.40s' is not the name of a block", text);
        free(text);
        return false;
    }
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

static void do_read_blocks(void *context) {
    LibraryCall *call = context;
    Text text = {0};
    text_append(&text, call->string);
    text_append(&text, "\n");
    bool valid =
        (call->blocks && call->block_count > 0) || FAIL(&call->error, "there are no blocks");
    for (int k = 0; valid && k < call->block_count; k++)
        valid = append_block(&text, &call->blocks[k], &call->error);
    if (valid)
        call->outcome = read_text(text.bytes, text.length, "table", NULL, &call->error);
    text_clear(&text);
}

gark_tableau *gark_from_blocks(const char *lines, const gark_block *blocks, int count,
                               gark_error **error) {
    LibraryCall call = {.string = lines ? lines : "", .blocks = blocks, .block_count = count};
    return perform(do_read_blocks, &call, error);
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

static void do_read_record(void *context) {
    LibraryCall *call = context;
    Text text = {0};
    for (const char *line = call->string; *line; line += *line == '\n') {
        size_t length = strcspn(line, "\n");
        text_append(&text, "gark: ");
        text_append_bytes(&text, line, length);
        text_append(&text, "\n");
        line += length;
    }
    text_append(&text, call->record ? call->record : "");
    if (call->record)
        call->outcome = read_text(text.bytes, text.length, "step", NULL, &call->error);
    else
        error_set(&call->error, (Position){0, 0},
                  "give a step function, and from 1 to the limit of %d partitions",
                  LIMIT_PROBE_PARTITIONS);
    text_clear(&text);
}

/* The step runs on the caller's thread, since a solver may keep its state there. */
gark_tableau *gark_from_step(const char *lines, gark_step *step, void *context, int partitions,
                             gark_error **error) {
    char *record = NULL;
    size_t length = 0;
    bool valid = step && partitions >= 1 && partitions <= LIMIT_PROBE_PARTITIONS;
    FILE *out = valid ? open_memstream(&record, &length) : NULL;
    if (out) {
        gark_probe(out, step, context, partitions);
        fclose(out);
    }
    LibraryCall call = {.string = lines ? lines : "", .record = record};
    gark_tableau *tableau = perform(do_read_record, &call, error);
    free(record);
    return tableau;
}

static void do_free(void *tableau) {
    tableau_free(tableau);
}

void gark_tableau_free(gark_tableau *tableau) {
    if (tableau)
        thread_run_or_call(do_free, tableau);
}

static char *render(void (*write)(Text *, const CheckResult *), const CheckResult *check) {
    Text text = {0};
    write(&text, check);
    return text_take(&text);
}

static LibraryAnswer answer(bool holds) {
    return holds ? ANSWER_YES : ANSWER_NO;
}

/* An answer that is not set stays ANSWER_UNKNOWN. */
static void set_answers(LibraryAnswer *answers, const CheckResult *check) {
    if (!check->limited)
        answers[GARK_CLAIMS_HOLD] = answer(check->claims_hold);
    answers[GARK_EXACT] = answer(check->order.main.exact);
    answers[GARK_ORDER_IS_DECIDED] = answer(check->order.time.end == ORDER_DECIDED);
    answers[GARK_PARTIAL] = answer(warnings_say_partial(&check->warnings));
    Analysis *analysis = check->properties;
    if (analysis && analysis->method) {
        answers[GARK_INTERNALLY_CONSISTENT] =
            answer(analysis_holds(analysis, &PROPERTY_INTERNALLY_CONSISTENT));
        answers[GARK_STIFFLY_ACCURATE] =
            answer(analysis_holds(analysis, &PROPERTY_STIFFLY_ACCURATE));
        answers[GARK_IMIM] = answer(analysis_holds(analysis, &PROPERTY_IMIM));
    }
    const Profile *profile = check->stability ? check->stability->profiles : NULL;
    if (profile && profile->decided) {
        answers[GARK_A_STABLE] = answer(profile->a_stable.holds);
        answers[GARK_L_STABLE] = answer(profile->l_stable.holds);
        answers[GARK_STABILITY_IS_PROVED] =
            answer(profile->a_stable.proved && profile->l_stable.proved);
    }
}

static gark_result *result_from(const CheckResult *check) {
    const OrderResult *order = &check->order;
    gark_result *result = NEW(gark_result, 1);
    *result = (gark_result){.order = order->time.order,
                            .order_autonomous = order->main.order,
                            .embedded_order = order->has_embedded ? order->embedded.order : -1,
                            .max_residual = wide_get_d(order->main.max_residual),
                            .error_norm = wide_get_d(order->main.error_norm),
                            .report = render(write_report, check),
                            .json = render(write_json, check)};
    set_answers(result->answers, check);
    warnings_append(&result->warnings, &check->warnings);
    return result;
}

/* It uses one job, because the caller may have threads of its own. */
static void do_check(void *context) {
    LibraryCall *call = context;
    if (call->flags & ~(unsigned)GARK_CHECK_ONLY_ORDER) {
        error_set(&call->error, (Position){0, 0}, "unknown flags %#x", call->flags);
        return;
    }
    CheckOptions options = {
        .only_order = (call->flags & GARK_CHECK_ONLY_ORDER) != 0, .diagnose = true, .jobs = 1};
    Catalogue catalogue = {0};
    options.catalogue = &catalogue;
    Tableau *copy = tableau_copy(call->tableau);
    CheckResult *check = check_run(copy, &options, &call->error);
    call->outcome = check ? result_from(check) : NULL;
    check_free(check);
    tableau_free(copy);
    catalogue_clear(&catalogue);
}

gark_result *gark_check(const gark_tableau *tableau, unsigned flags, gark_error **error) {
    return perform(do_check, &(LibraryCall){.tableau = (const Tableau *)tableau, .flags = flags},
                   error);
}

void gark_result_free(gark_result *result) {
    if (!result)
        return;
    free(result->json);
    free(result->report);
    warnings_clear(&result->warnings);
    free(result);
}

int gark_order(const gark_result *result) {
    return result->order;
}

int gark_order_autonomous(const gark_result *result) {
    return result->order_autonomous;
}

int gark_embedded_order(const gark_result *result) {
    return result->embedded_order;
}

double gark_max_residual(const gark_result *result) {
    return result->max_residual;
}

double gark_error_norm(const gark_result *result) {
    return result->error_norm;
}

int gark_holds(const gark_result *result, gark_property property) {
    return gark_knows(result, property) && result->answers[property] == ANSWER_YES;
}

int gark_knows(const gark_result *result, gark_property property) {
    return (unsigned)property < PROPERTY_COUNT && result->answers[property] != ANSWER_UNKNOWN;
}

int gark_warning_count(const gark_result *result) {
    return result->warnings.count;
}

static const Warning *warning_at(const gark_result *result, int index) {
    const Warnings *warnings = &result->warnings;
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
