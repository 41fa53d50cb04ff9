/* The properties of one method: a whole tableau, or one of its base methods. Where N is open they
   are those for N = 2. Values are compared within the tableau's tolerance, but zeros are exact.
   Whatever several properties need is computed on first use, and kept. */
#ifndef GARK_PROPERTY_ANALYSIS_H
#define GARK_PROPERTY_ANALYSIS_H

#include "method/stage_graph.h"
#include "order/order.h"
#include "property/assumptions.h"
#include "property/property.h"
#include "property/reduced.h"

struct Analysis {
    const Tableau *tableau;      /* the whole one, which must outlive the analysis */
    char block[BLOCK_NAME_SIZE]; /* of the base method; empty for the whole method */
    const Method *method;        /* NULL if there are no stages */
    bool all;                    /* for the report of --all */
    int jobs;
    Analysis **bases; /* only from analysis_for_report */
    int base_count;
    struct AnalysisCache *cache;
};

/* NULL if the tableau has no such base method. */
Analysis *analysis_new(const Tableau *tableau, const char *block);

/* Measures all that the report shows, of the method and its base methods. The order is the
   tableau's, and must outlive the analysis. */
Analysis *analysis_for_report(const Tableau *tableau, const OrderResult *order, bool all, int jobs);
void analysis_free(Analysis *analysis); /* accepts NULL */

const Measurement *analysis_measure(Analysis *analysis, const Property *property);

/* Whether a flag is known to hold; and the value of a count that is known and bounded. */
bool analysis_holds(Analysis *analysis, const Property *property);
int analysis_count(Analysis *analysis, const Property *property);

/* The method as a tableau of its own, and its order. */
const Tableau *analysis_tableau(Analysis *analysis);
const OrderResult *analysis_order(Analysis *analysis);

/* Over the trees with `beyond` more vertices than the order of b or bhat. */
ErrorNorm analysis_error_norm(Analysis *analysis, bool embedded, int beyond);

/* The rest need stages. The first is the method in floats if the table is rounded, since they are
   much faster than long fractions. The second is NULL if there are too many stages. */
const Method *analysis_fast_method(Analysis *analysis);
const Reduced *analysis_reduced(Analysis *analysis);
const StageOrdering *analysis_ordering(Analysis *analysis);
const Degrees *analysis_degrees(Analysis *analysis);

/* The line that reports the property for this method, or LINE_NONE. */
static inline ReportLine analysis_line(const Analysis *analysis, const Property *property) {
    ReportLine line = analysis->block[0] ? property->base_line : property->line;
    return analysis->all || !line_needs_all(line) ? line : LINE_NONE;
}

/* Whether it is a splitting of exact flows with real fractions alpha. */
static inline bool analysis_is_of_flows(const Analysis *analysis) {
    return analysis->tableau->family->stability_exponent != NULL;
}

/* Whether the whole method has more than one partition. */
bool analysis_is_partitioned(const Analysis *analysis);

/* For Property.describe. The separator is left out at the start of a line. */
void phrase_add(Text *line, const char *separator, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* The usual phrase: "not symplectic", "stage order 2", "SSP coefficient not computed". */
void phrase_add_value(Text *line, const char *separator, const char *words, Analysis *analysis,
                      const Property *property);

/* Six digits, "∞" or "not computed". */
void figure_print(Text *out, WideFloat value);

#endif
