/* The comment at the top of an emitted file. */
#include <string.h>

#include "base/memory.h"
#include "emit/escape.h"
#include "emit/formats.h"
#include "emit/tableau_file.h"
#include "property/analysis.h"
#include "report/line.h"
#include "report/report.h"
#include "report/text_order.h"
#include "report/text_stability.h"

static void describe_order(Text *out, const CheckResult *result) {
    const OrderResult *order = &result->order;
    WideFloat residual = wide_max(order->main.max_residual,
                                  order->has_embedded ? order->embedded.max_residual : wide(0));
    Text text = {0};
    report_order_verdict(&text, result);
    if (!order->main.exact && wide_is_positive(residual))
        text_printf(&text, "; residuals reach %s", wide_format(residual, 'g', 2).text);
    report_take_line(out, "Verified", &text);
}

/* Starts a statement that may depend on N. */
static void append_scope(Text *out, const Tableau *tableau, int partitions) {
    if (tableau->family->repeating)
        text_printf(out, "for N = %d, ", partitions);
}

static void describe_properties(Text *out, Analysis *properties, const Tableau *tableau) {
    const struct {
        bool holds;
        const char *words;
    } facts[] = {
        {analysis_holds(properties, &PROPERTY_INTERNALLY_CONSISTENT), "internally consistent"},
        {analysis_holds(properties, &PROPERTY_STIFFLY_ACCURATE), "stiffly accurate"},
        {analysis_holds(properties, &PROPERTY_IMIM), "solvable stage by stage"}};
    Text text = {0};
    append_scope(&text, tableau, tableau_partitions(tableau));
    for (int k = 0; k < COUNT_OF(facts); k++)
        text_printf(&text, "%s%s%s", k ? ", " : "", facts[k].holds ? "" : "not ", facts[k].words);
    text_append(&text, wide_is_positive(tableau->tolerance) ? " (within tolerance)" : "");
    report_take_line(out, "Properties", &text);
}

static void describe_profile(Text *out, const char *label, const Profile *profile,
                             const Tableau *tableau) {
    const Decision *best = profile->l_stable.holds ? &profile->l_stable : &profile->a_stable;
    Text text = {0};
    append_scope(&text, tableau, profile->partitions);
    text_append(&text, stability_in_words(profile));
    if (tableau_partitions(tableau) > 1 || tableau_has_nonstiff(tableau))
        text_append(&text, " with equal z in the stiff partitions");
    if (stability_scope(tableau))
        text_printf(&text, ", %s", stability_scope(tableau));
    text_append(&text, best->proved ? " (proved)" : " (not proved)");
    report_take_line(out, label, &text);
}

/* The name is never wrapped: garkcheck would read a comment line that starts with "gark:". */
void comment_verdict(Text *out, const char *margin, const Listing *listing) {
    const CheckResult *result = listing->result;
    const Stability *stability = result->stability;
    Text text = {0};
    text_append(&text,
                "Written by gark. You may use this file for any purpose, with no notice.\n\n");
    text_printf(&text, "%-*s%s\n", LINE_INDENT, "  Method", listing->name);
    if (!result->claims_hold)
        report_line(&text, "WARNING", "written by force, though these claims do not hold");
    report_failed_claims(&text, result);
    describe_order(&text, result);
    if (result->properties && result->properties->method)
        describe_properties(&text, result->properties, result->tableau);
    for (int k = 0; stability && k < stability->profile_count; k++)
        if (stability->profiles[k].decided)
            describe_profile(&text, k ? "" : "Stability", &stability->profiles[k], &result->linear);
    quote_comment(out, margin, text_string(&text));
    text_clear(&text);
}

/* Rounding to the type adds residuals of a few epsilon, which a smaller tolerance would reject. The
   factor 1000 is a heuristic margin. A long double is written with more digits than float128. */
void comment_tolerance(Text *out, const char *margin, RealType type, const Listing *listing) {
    double epsilon = type == REAL_FLOAT ? 0x1p-23 : type == REAL_DOUBLE ? 0x1p-52 : 0x1p-112;
    if (wide_get_d(listing->tolerance) <= 1000 * epsilon)
        return;
    text_printf(out, "%s gark: tolerance = ", margin);
    write_tolerance(out, listing->tolerance);
    text_append(out, "\n");
}

void comment_listing(Text *out, const CodeSyntax *syntax, const Listing *listing) {
    const Tableau *tableau = listing->tableau;
    Text text = {0};
    comment_verdict(out, syntax->comment, listing);
    text_append(&text, "\n");
    report_line(&text, "Layout", "%s%s", tableau->family->layout,
                tableau_has_nonstiff(tableau) ? "; partition 0 is the non-stiff one" : "");
    report_line(&text, "Entries",
                "each correctly rounded to %s; the row comes first, and indexes count from %d",
                emit_type_name(listing->options.type), syntax->first_index);
    if (listing->has_solve_order)
        report_line(&text, "Solving",
                    "for N = %d, step k finds stage solve_stage(k) of partition "
                    "solve_partition(k); steps with the same solve_group are coupled",
                    tableau_partitions(tableau));
    text_append(&text, "\n");
    Tableau keys = *tableau; /* a name that needs quotes is left out */
    keys.name = keys.name && !strpbrk(listing->name, "\"'#\\") ? listing->name : NULL;
    keys.stated_tolerance = wide(-1);
    write_tableau_keys(&text, "gark: ", &keys);
    quote_comment(out, syntax->comment, text_string(&text));
    text_clear(&text);
    comment_tolerance(out, syntax->comment, listing->options.type, listing);
}
