#include "probe/record.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum { FORMAT = 1, OUTCOME_NUMBERS = 5 };

static const char HEADING[] = "gark-probe ";

static const char *after(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static const char *next_line(const char *text) {
    text += strcspn(text, "\n");
    return text + (*text != '\0');
}

bool probe_is_recorded(const char *text) {
    while (*text && !after(text, HEADING))
        text = next_line(text);
    return *text != '\0';
}

typedef struct {
    double items[LIMIT_PROBE_CALLS + 4];
    int count;
} LineNumbers;

/* A C program may print a decimal comma, and R prints NA. */
static bool read_numbers(LineNumbers *numbers, const char *text) {
    for (numbers->count = 0;; text += strcspn(text, " \t\n")) {
        text += strspn(text, " \t");
        size_t length = strcspn(text, " \t\n");
        char word[64], *end;
        if (!length || length >= sizeof word || numbers->count == COUNT_OF(numbers->items))
            return !length;
        memcpy(word, text, length);
        word[length] = '\0';
        if (strchr(word, ','))
            *strchr(word, ',') = '.';
        numbers->items[numbers->count++] = strtod(strcmp(word, "NA") ? word : "nan", &end);
        if (*end)
            return false;
    }
}

static bool get_integer(int *out, double value, int least, int most) {
    bool valid = value >= least && value <= most && value == floor(value);
    *out = valid ? (int)value : 0;
    return valid;
}

static bool read_tree(ProbeRecord *record, const LineNumbers *numbers) {
    ProbedTree tree = {0};
    if (!numbers->count || !get_integer(&tree.size, numbers->items[0], 1, LIMIT_VERTICES) ||
        numbers->count != 1 + 2 * tree.size + PROBE_SETTINGS * OUTCOME_NUMBERS)
        return false;
    const double *parents = numbers->items + 1, *colours = parents + tree.size;
    for (int v = 0; v < tree.size; v++) {
        if (!get_integer(&tree.parents[v], parents[v] - 1, v ? 0 : -1, v - 1) ||
            !get_integer(&tree.colours[v], colours[v], v ? 0 : 1, record->partitions) ||
            (v && !tree.colours[tree.parents[v]]))
            return false;
        tree.timed |= !tree.colours[v];
    }
    for (int k = 0; k < PROBE_SETTINGS; k++) {
        const double *x = colours + tree.size + k * OUTCOME_NUMBERS;
        tree.outcomes[k] = (TreeOutcome){x[0], x[1], x[2], x[3], x[4]};
    }
    *APPEND(record->trees, record->tree_count) = tree;
    return true;
}

static bool read_row(ProbeRecord *record, const char *word, const LineNumbers *numbers) {
    bool is_call = after(word, "stage ") != NULL;
    int setting = 0, first = is_call ? 3 : 1, slopes = numbers->count - first - 1;
    ProbedRow row = {0};
    if (is_call && slopes > 0 &&
        !(numbers->items[1] >= 1 && numbers->items[1] <= record->partitions)) {
        record->failure = memory_string("it called f for a partition that does not exist");
        return true;
    }
    if (slopes < 1 || slopes > LIMIT_PROBE_CALLS || (record->slopes && record->slopes != slopes) ||
        !get_integer(&setting, numbers->items[0] - 1, 0, PROBE_SETTINGS - 1) ||
        (is_call && !get_integer(&row.partition, numbers->items[1], 1, record->partitions)))
        return false;
    record->slopes = slopes;
    row.time = is_call ? numbers->items[2] : 0;
    memcpy(row.factors, numbers->items + first, (size_t)(slopes + 1) * sizeof(double));
    UnitStep *step = &record->steps[setting];
    if (is_call && step->call_count <= slopes)
        *APPEND(step->calls, step->call_count) = row;
    else if (!is_call)
        *(after(word, "result ") ? &step->result : &step->estimate) = row;
    return true;
}

/* `word` follows "probe ". A line with another word is the solver's own output. */
static bool read_entry(ProbeRecord *record, const char *word) {
    const char *rest = word + strcspn(word, " \n");
    LineNumbers numbers;
    if (after(word, "failed ") && !record->failure)
        record->failure = string_printf("%.*s", (int)fmin(300, strcspn(rest + 1, "\n")), rest + 1);
    if (after(word, "tree "))
        return read_numbers(&numbers, rest) && read_tree(record, &numbers);
    if (after(word, "stage ") || after(word, "result ") || after(word, "estimate "))
        return read_numbers(&numbers, rest) &&
               (record->failure || read_row(record, word, &numbers));
    return true;
}

static bool read_heading(ProbeRecord *record, const char *text, Position at, Error *error) {
    char *end;
    long format = strtol(text, &end, 10);
    if (format != FORMAT)
        return FAIL_AT(error, at, "this garkcheck reads only format %d of a probe's record",
                       FORMAT);
    end += strspn(end, " ");
    int length = (int)strspn(end, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz+#");
    snprintf(record->language, sizeof record->language, "%.*s", length, end);
    record->line = at.line;
    return get_integer(&record->partitions, strtod(end + length, NULL), 1,
                       LIMIT_PROBE_PARTITIONS) ||
           FAIL_AT(error, at, "a probe takes from 1 to the limit of %d partitions",
                   LIMIT_PROBE_PARTITIONS);
}

static void keep_setting(ProbeRecord *record, const char *line) {
    const char *setting = after(line + strspn(line, " \t#%!/"), "gark:");
    if (setting)
        text_printf(&record->settings, "%*s%.*s", (int)(setting - line), "",
                    (int)strcspn(setting, "\n"), setting);
    text_append(&record->settings, "\n");
}

/* The last record also takes the lines after it. */
bool probe_record_read(ProbeRecord *record, const char **text, int *line, Error *error) {
    *record = (ProbeRecord){.first_line = *line};
    bool ended = false, more = false;
    for (; **text && !more; *text = next_line(*text), ++*line) {
        const char *heading = after(*text, HEADING), *word = after(*text, "probe ");
        keep_setting(record, *text);
        if (heading && record->line)
            break;
        if (heading && !read_heading(record, heading, (Position){*line, 1}, error))
            return false;
        if (!word || !record->line || ended)
            continue;
        if (!read_entry(record, word))
            return FAIL_AT(error, ((Position){*line, 1}), "this line is not as a probe writes it");
        ended = after(word, "end") && strchr(" \n", word[3]);
        more = ended && probe_is_recorded(*text);
    }
    return ended || FAIL_AT(error, ((Position){record->line, 1}),
                            "the probe's record has no line 'probe end': the program stopped, or "
                            "its output was cut");
}

void probe_record_clear(ProbeRecord *record) {
    text_clear(&record->settings);
    free(record->failure);
    free(record->trees);
    for (int k = 0; k < PROBE_SETTINGS; k++)
        free(record->steps[k].calls);
}

static bool is_finite(const ProbeRecord *record) {
    for (int k = 0; k < record->tree_count * PROBE_SETTINGS; k++) {
        const TreeOutcome *outcome =
            &record->trees[k / PROBE_SETTINGS].outcomes[k % PROBE_SETTINGS];
        if (!isfinite(outcome->weight) || !isfinite(outcome->drift))
            return false;
    }
    return true;
}

/* An iteration calls f more often, but only a change of the step size calls it at new times. A
   Jacobian that is computed on demand may add the time t. */
static bool adapts(const ProbeRecord *record) {
    for (int setting = 0; setting < PROBE_SETTINGS; setting++) {
        for (int k = 0; k < record->tree_count; k++)
            if (fabs(record->trees[k].outcomes[setting].times -
                     record->trees->outcomes[setting].times) > 1)
                return true;
        if (record->slopes && record->steps[setting].call_count != record->slopes)
            return true;
    }
    return false;
}

/* Only small trees count, since rounding grows with the weights of the large ones. */
static double largest_drift(const ProbeRecord *record) {
    double largest = 0;
    for (const ProbedTree *tree = record->trees; tree < record->trees + record->tree_count; tree++)
        for (int k = 0; k < PROBE_SETTINGS && tree->size <= PROBE_LEAST_SIZE; k++)
            largest = fmax(largest,
                           fabs(tree->outcomes[k].drift) / fmax(1, fabs(tree->outcomes[k].weight)));
    return largest;
}

bool probe_record_check(const ProbeRecord *record, Error *error) {
    if (record->failure)
        return FAIL(error, "the step failed: %s", record->failure);
    if (!record->tree_count || record->trees->outcomes->calls == 0)
        return FAIL(error, "the step never called f");
    if (!is_finite(record))
        return FAIL(error, "the step returned NaN or infinity; it must accept a y and an f that "
                           "are zero or negative");
    if (!adapts(record) && largest_drift(record) > PROBE_DIFFERENT)
        return FAIL(
            error,
            "the step has no B-series, and so no order: it changes a linear invariant by %.1g, as "
            "if it treated the components of y differently. Does each loop reach the last one?",
            largest_drift(record));
    return !adapts(record) ||
           FAIL(error,
                "the step adapts, or keeps something from an earlier call: its calls of f change "
                "with the problem, so it has no "
                "order. Make it take one step of size h, with no error control; an implicit solver "
                "may also shorten its step if it is allowed too few Newton iterations");
}
