#include "report/text_properties.h"

#include <stdlib.h>
#include <string.h>

#include "base/string_list.h"
#include "property/analysis.h"
#include "report/line.h"

enum { BRIEF_BASES = 3 }; /* lines in the default report */

static const struct {
    const char *label, *separator;
    const char *ending, *rounded_ending; /* the second only if the table has a tolerance */
} LINES[LINE_COUNT] = {
    [LINE_PROPERTIES] = {"Properties", "; ", "", ""},
    [LINE_STAGES] = {"Stages", "; ", "", ""},
    [LINE_BASE_METHOD] = {"Base method", "; ", "", ""},
    [LINE_ERRORS] = {"Errors", "; ", "", ""},
    [LINE_EMBEDDED_ERRORS] = {"  of bhat", "; ", "", ""},
    [LINE_PAIR] = {"Pair", ", ", " (Kennedy and Carpenter)", ""},
    [LINE_LINEAR] = {"Linear", "; ", "", ""},
    [LINE_DENSE_OUTPUT] = {"Dense output", "; ", "", ""},
    [LINE_GEOMETRY] = {"Geometry", "; ", "", " (within tolerance)"},
    [LINE_COST] = {"Cost", "; ", "", ""},
    [LINE_LARGEST] = {"Largest", "; ", "", ""},
    [LINE_STAGE_ORDER] = {"Stage order", "; ", "", ""},
    [LINE_BASE_DETAILS] = {"Base details", "; ", "", ""},
};

/* The phrases of all properties on one line. The caller frees the string. */
static char *fill_line(Analysis *analysis, ReportLine line) {
    Text text = {0};
    for (const Property *const *entry = PROPERTIES; *entry; entry++) {
        const Property *property = *entry;
        if (analysis_line(analysis, property) != line ||
            analysis_measure(analysis, property)->state == VALUE_NOT_APPLICABLE)
            continue;
        if (property->describe)
            property->describe(&text, analysis);
        else if (property->words)
            phrase_add_value(&text, LINES[line].separator, property->words, analysis, property);
    }
    if (text.length)
        text_printf(&text, "%s%s", LINES[line].ending,
                    wide_is_positive(analysis->tableau->tolerance) ? LINES[line].rounded_ending
                                                                   : "");
    return text_take(&text);
}

/* In the default report's line, a run of base methods with the same description is written once. */
static void report_bases(Text *out, const Analysis *analysis, ReportLine line) {
    StringList texts = {0};
    for (int k = 0; k < analysis->base_count; k++)
        string_list_add(&texts, fill_line(analysis->bases[k], line));
    bool brief = !line_needs_all(line);
    for (int first = 0, last = 0, written = 0; first < texts.count; first = ++last) {
        while (brief && last + 1 < texts.count &&
               !strcmp(texts.items[first], texts.items[last + 1]))
            last++;
        if (!analysis->all && written >= BRIEF_BASES && last + 1 < texts.count) {
            report_line(out, "", "and %d more, which --all shows", texts.count - first);
            break;
        }
        const char *label = brief && texts.count > 1 ? "Base methods" : LINES[line].label;
        const char *between = last > first + 1 ? " to " : last > first ? ", " : "";
        if (texts.items[first][0])
            report_line(out, written++ ? "" : label, "%s%s%s: %s", analysis->bases[first]->block,
                        between, last > first ? analysis->bases[last]->block : "",
                        texts.items[first]);
    }
    string_list_clear(&texts);
}

void report_properties(Text *out, Analysis *analysis, bool further) {
    for (ReportLine line = LINE_NONE + 1; line < LINE_COUNT; line++) {
        if (line_needs_all(line) != further)
            continue;
        char *text = fill_line(analysis, line);
        if (text[0])
            report_line(out, LINES[line].label, "%s", text);
        free(text);
        report_bases(out, analysis, line);
    }
}
