/* The report on a file that holds several methods. */
#include <stdlib.h>

#include "base/memory.h"
#include "diagnose/diagnosis.h"
#include "report/line.h"
#include "report/report.h"

/* A method with no claim is faulty too if a typo is suspected, if it is not even consistent, or if
 * explicit time lowers its order. */
static bool is_faulty(const CheckResult *result) {
    const OrderResult *order = &result->order;
    return !result->claims_hold || order->main.order == 0 ||
           (order->time.order < order->main.order && order->time.end == ORDER_DECIDED) ||
           (result->diagnosis && result->diagnosis->correction_count > 0);
}

static int gravity(const CheckResult *result) {
    return is_faulty(result) ? 3 : warnings_say_partial(&result->warnings) ? 2 : 0;
}

static int compare_results(const void *first, const void *second) {
    const CheckResult *x = *(CheckResult *const *)first, *y = *(CheckResult *const *)second;
    return gravity(x) != gravity(y) ? gravity(y) - gravity(x)
                                    : x->tableau->number - y->tableau->number;
}

static void write_unread(Text *out, const FoundMethod *method) {
    text_printf(out, "Not read: %d", method->number);
    if (method->name) {
        text_append(out, " ");
        report_user_text(out, method->name);
    }
    text_printf(out, " (line %d)\n  ", method->line);
    if (method->error->at.line)
        text_printf(out, "line %d: ", method->error->at.line);
    report_user_text(out, method->error->cause);
    text_append(out, "\n");
}

void write_file_summary(Text *out, const char *file, const FoundMethods *methods,
                        CheckResult *const *results, bool in_full) {
    CheckResult **sorted = NEW(CheckResult *, methods->count);
    int count = 0, faulty = 0, partial = 0;
    for (int k = 0; k < methods->count; k++)
        if (results[k]) {
            sorted[count++] = results[k];
            faulty += is_faulty(results[k]);
            partial += !is_faulty(results[k]) && gravity(results[k]) > 0;
        }
    qsort((void *)sorted, (size_t)count, sizeof(CheckResult *), compare_results);
    report_user_text(out, file);
    text_printf(out, ": %d methods", methods->count);
    if (faulty)
        text_printf(out, "; %d FAULTY", faulty);
    if (partial)
        text_printf(out, "; %d judged only in PART", partial);
    if (count < methods->count)
        text_printf(out, "; %d NOT READ", methods->count - count);
    text_append(out, ". --method NAME or NUMBER gives the report of one.\n");
    if (count) {
        text_append(out, "\n");
        write_comparison(out, sorted, count, true);
    }
    for (int k = 0, listed = 0; k < methods->count; k++)
        if (!results[k]) {
            text_append(out, listed++ ? "" : "\n");
            write_unread(out, &methods->items[k]);
        }
    for (int k = 0; k < (in_full ? count : faulty + partial); k++) {
        text_append(out, "\n");
        write_report(out, sorted[k]);
    }
    free((void *)sorted);
}
