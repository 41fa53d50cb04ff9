#include "emit/listing.h"

#include <assert.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/limits.h"
#include "base/memory.h"
#include "emit/escape.h"
#include "emit/literal.h"
#include "method/stage_graph.h"

/* Inexact entries are evaluated to this precision. It is so far above the 113 bits of float128 and
   the 60 digits of JSON that a double rounding is very unlikely. */
enum { AMPLE_BITS = 512 };

enum { CODE_WIDTH = 94 }; /* leaves room within 100 columns for the text that closes a row */

/* Keeps the letters and digits, and joins their runs by underscores: "A{1,2}" gives "A_1_2". */
static void identifier_from(char *out, size_t size, const char *words) {
    size_t length = 0;
    for (const char *c = words; *c && length + 2 < size; c++) {
        if (!isalnum((unsigned char)*c))
            continue;
        if (length > 0 && !isalnum((unsigned char)c[-1]))
            out[length++] = '_';
        out[length++] = *c;
    }
    out[length] = '\0';
}

static char *default_prefix(const char *name) {
    char word[LIMIT_PREFIX_LENGTH - sizeof "method"];
    identifier_from(word, sizeof word, name);
    for (char *c = word; *c; c++)
        *c = (char)tolower((unsigned char)*c);
    return string_printf("%s%s",
                         isalpha((unsigned char)word[0]) ? ""
                         : word[0]                       ? "method_"
                                                         : "method",
                         word);
}

static bool check_prefix(const char *prefix, Error *error) {
    bool valid = isalpha((unsigned char)prefix[0]) && strlen(prefix) <= LIMIT_PREFIX_LENGTH;
    for (const char *c = prefix; *c; c++)
        valid = valid && (isalnum((unsigned char)*c) || *c == '_');
    return valid || FAIL(error,
                         "a prefix is a letter followed by letters, digits and underscores, at "
                         "most %d in all",
                         LIMIT_PREFIX_LENGTH);
}

/* The method's name, or else the file's name without its folder and extension. */
static char *name_of(const Tableau *tableau) {
    if (tableau->name)
        return string_printable(tableau->name, LIMIT_EMITTED_NAME);
    const char *file = tableau->file && strcmp(tableau->file, "-") != 0 ? tableau->file : "method";
    char *name = string_printable(path_name(file), LIMIT_EMITTED_NAME);
    char *dot = strrchr(name, '.');
    if (dot && dot != name)
        *dot = '\0';
    return name;
}

static void add_constant(Listing *listing, const char *name, int value) {
    ListedInteger *constant = APPEND(listing->constants, listing->constant_count);
    identifier_from(constant->name, sizeof constant->name, name);
    constant->value = value;
}

static int *add_integers(Listing *listing, const char *name, int count, bool indexes) {
    ListedArray *array = APPEND(listing->arrays, listing->array_count);
    *array = (ListedArray){"", {1, count, NULL}, true, NEW(int, count), indexes};
    identifier_from(array->name, sizeof array->name, name);
    return array->integers;
}

static void add_array(Listing *listing, const char *name, Matrix values, bool is_vector) {
    assert(listing->real_count == listing->array_count);
    ListedArray *array = APPEND(listing->arrays, listing->array_count);
    values.entries =
        vector_copy(values.entries, values.rows * values.columns, listing->tableau->ring);
    *array = (ListedArray){.values = values, .is_vector = is_vector};
    identifier_from(array->name, sizeof array->name, name);
    listing->real_count++;
}

/* The constant STAGES: the length of b. It is the sum over the partitions if each has its own
   number of stages, and the number of sweeps for exact flows. */
static int stages_of(const Listing *listing) {
    const Tableau *tableau = listing->tableau;
    const Block *weights = tableau_block(tableau, "b");
    if (weights)
        return weights->columns;
    if (tableau->family->own_stages)
        return listing->method->stages;
    if (tableau->family->specs)
        return tableau_group_stages(tableau, 1);
    if (tableau->family->assigns_stages)
        return tableau->stage_count;
    return listing->method ? listing->method->partitions[0].stages
                           : tableau_block(tableau, "alpha")->rows;
}

static void add_constants(Listing *listing) {
    const Tableau *tableau = listing->tableau;
    const Method *method = listing->method;
    add_constant(listing, "order", listing->order);
    if (listing->embedded_order >= 0)
        add_constant(listing, "embedded_order", listing->embedded_order);
    if (tableau->partitions)
        add_constant(listing, "partitions", tableau->partitions);
    add_constant(listing, "stages", stages_of(listing));
    if (tableau_has_role(tableau, ROLE_FRACTIONS))
        add_constant(listing, "sweeps", tableau_block(tableau, "alpha")->rows);
    if (tableau->ratio)
        add_constant(listing, "ratio", tableau->ratio);
    if (!method)
        return;
    bool each = listing->options.assembled || tableau->family->own_stages;
    for (int q = 0; q < method->count; q++)
        if (each || (method->nonstiff && q == 0)) {
            char name[LISTED_NAME_SIZE];
            snprintf(name, sizeof name, "stages_%d", method_label(method, q));
            add_constant(listing, name, method->partitions[q].stages);
        }
}

static void add_solve_order(Listing *listing) {
    const Method *method = listing->method;
    add_constant(listing, "assembled_partitions", tableau_partitions(listing->tableau));
    add_constant(listing, "solve_count", method->stages);
    int *partitions = add_integers(listing, "solve_partition", method->stages, false);
    int *stages = add_integers(listing, "solve_stage", method->stages, true);
    int *groups = add_integers(listing, "solve_group", method->stages, true);
    StageOrdering ordering;
    stage_ordering_init(&ordering, method);
    for (int group = 0; group < ordering.groups; group++)
        for (int k = ordering.start[group]; k < ordering.start[group + 1]; k++) {
            StageName name = stage_name(method, ordering.sequence[k]);
            partitions[k] = name.partition;
            stages[k] = name.stage - 1;
            groups[k] = group;
        }
    stage_ordering_clear(&ordering);
}

/* A time stepper needs the nodes. Where the file gives none, they are the row sums. */
static void add_missing_nodes(Listing *listing, int q) {
    const Tableau *tableau = listing->tableau;
    int label = method_label(listing->method, q);
    bool repeats = tableau->family->repeating;
    bool shared = !family_has_block(tableau->family, "c{1}") ||
                  (repeats && label > 0 && !tableau_block(tableau, "c{1}"));
    char name[BLOCK_NAME_SIZE] = "c";
    if (!shared)
        snprintf(name, sizeof name, "c{%d}", label);
    bool given = tableau_block(tableau, "%s", name) ||
                 (tableau_block(tableau, "c") && !(repeats && label == 0));
    if (given || (shared && label != 1))
        return;
    char source[BLOCK_NAME_SIZE];
    family_matrix_name(source, tableau->family, label, label);
    const Block *own = tableau_block(tableau, "%s", source);
    Matrix matrix = own ? tableau_matrix(tableau, own) : *method_block(listing->method, q, q);
    Number *sums = vector_of_row_sums(&matrix, tableau->ring);
    add_array(listing, name, (Matrix){1, matrix.rows, sums}, true);
    vector_free(sums, matrix.rows, tableau->ring);
}

static void add_blocks(Listing *listing) {
    const Tableau *tableau = listing->tableau;
    const Method *method = listing->method;
    for (int k = 0; k < tableau->block_count; k++) {
        const Block *block = &tableau->blocks[k];
        if (block->role != ROLE_FORMULAS)
            add_array(listing, block->name, tableau_matrix(tableau, block),
                      block_is_vector(block->role == ROLE_IMAGINARY ? tableau->blocks : block));
    }
    if (tableau->family->specs) {
        if (method && method->count == 1 && !tableau_has_role(tableau, ROLE_NODES))
            add_array(listing, "c", (Matrix){1, method->stages, method->partitions->c}, true);
        return;
    }
    for (int k = 0; !tableau->family->derived_stages && k < method->coupling_count; k++) {
        const Coupling *coupling = &method->couplings[k];
        if (!tableau_block(tableau, "%s", coupling->name))
            add_array(listing, coupling->name, coupling->matrix, false);
    }
    for (int q = 0; method && q < method->count; q++)
        add_missing_nodes(listing, q);
}

static bool add_other_form(Listing *listing, Error *error) {
    const Tableau *tableau = listing->tableau;
    NamedMatrices other = {0};
    bool exists = tableau->family->other_form(&other, tableau, error);
    for (int k = 0; k < other.count; k++) {
        char name[LISTED_NAME_SIZE];
        snprintf(name, sizeof name, "assembled %s", other.items[k].name);
        add_array(listing, name, other.items[k].values,
                  !family_spec(tableau->family, other.items[k].name)->rows);
    }
    named_matrices_clear(&other, tableau->ring);
    return exists;
}

static void add_assembled(Listing *listing) {
    int count = 0;
    ListedArray *blocks = assembled_blocks(&count, listing->method, false);
    for (int k = 0; k < count; k++) {
        char name[2 * LISTED_NAME_SIZE];
        snprintf(name, sizeof name, "assembled %s", blocks[k].name);
        add_array(listing, name, blocks[k].values, blocks[k].is_vector);
    }
    free(blocks);
}

bool listing_can_assemble(const Listing *listing, Error *error) {
    const Method *method = listing->method;
    if (!method && listing->tableau->family->specs)
        return FAIL(error, "a method of structure %s has no GARK form",
                    listing->tableau->family->name);
    if (!method)
        return FAIL(error, "a splitting of exact flows has no stages to assemble; give the "
                           "method of its sub-steps as A and b");
    return (double)method->stages * method->stages <= LIMIT_ENTRIES ||
           FAIL(error, "the assembled method has %d stages, and so more than %d entries",
                method->stages, LIMIT_ENTRIES);
}

/* The stated tolerance, or else the largest tolerance of an order condition, to two digits. */
static WideFloat tolerance_needed(const CheckResult *result) {
    const Tableau *tableau = result->tableau;
    if (tableau_states_tolerance(tableau))
        return tableau->stated_tolerance;
    const OrderResult *order = &result->order;
    if (order->main.exact && (!order->has_embedded || order->embedded.exact))
        return wide(0);
    WideFloat widest = wide_max(order->main.tolerance, order->embedded.tolerance);
    return wide_parse(wide_format(widest, 'e', 1).text);
}

bool listing_init(Listing *listing, const CheckResult *result, const EmitOptions *options,
                  Error *error) {
    const OrderResult *order = &result->order;
    const Family *family = result->tableau->family;
    /* Formulas in M and l are no numbers, so code gets the method for the given M. */
    bool assembled = (options->assembled && !family->other_form) || result->tableau->ratio;
    *listing = (Listing){
        .result = result,
        .tableau = tableau_copy(result->tableau),
        .options = *options,
        .name = name_of(result->tableau),
        .order = order->time.order,
        .embedded_order = order->has_embedded ? order->embedded.order : -1,
        .tolerance = tolerance_needed(result),
        .has_solve_order = !family->derived_stages || assembled,
    };
    if (options->prefix && !check_prefix(options->prefix, error))
        return false;
    listing->prefix =
        options->prefix ? memory_string(options->prefix) : default_prefix(listing->name);
    Tableau *tableau = listing->tableau;
    if (!ring_is_exact(tableau->ring) && ring_bits(tableau->ring) < AMPLE_BITS) {
        tableau->stated_bits = AMPLE_BITS;
        if (!tableau_evaluate(tableau, error))
            return false;
    }
    listing->method = method_assemble(tableau, 0);
    if (assembled && !listing_can_assemble(listing, error))
        return false;
    add_constants(listing);
    add_blocks(listing);
    if (assembled)
        add_assembled(listing);
    if (options->assembled && family->other_form && !add_other_form(listing, error))
        return false;
    if (tableau->family->assigns_stages)
        memcpy(add_integers(listing, "stage_partition", tableau->stage_count, false),
               tableau->stage_partition, (size_t)tableau->stage_count * sizeof(int));
    if (listing->has_solve_order)
        add_solve_order(listing);
    return true;
}

void listing_clear(Listing *listing) {
    for (int k = 0; k < listing->array_count; k++) {
        const Matrix *values = &listing->arrays[k].values;
        if (k < listing->real_count)
            vector_free(values->entries, values->rows * values->columns, listing->tableau->ring);
        free(listing->arrays[k].integers);
    }
    free(listing->arrays);
    free(listing->constants);
    free(listing->prefix);
    free(listing->name);
    method_free(listing->method);
    tableau_free(listing->tableau);
}

bool listing_fits(const Listing *listing, Error *error) {
    RealType type = listing->options.type;
    for (int k = 0; k < listing->real_count; k++) {
        const Matrix *values = &listing->arrays[k].values;
        for (int n = 0; n < values->rows * values->columns; n++)
            if (!literal_fits(&values->entries[n], type, listing->tableau->ring))
                return FAIL(error, "an entry of %s is too large for the type %s",
                            listing->arrays[k].name, emit_type_name(type));
    }
    return true;
}

static size_t last_line_length(const Text *text) {
    size_t length = 0;
    while (length < text->length && text->bytes[text->length - length - 1] != '\n')
        length++;
    return length;
}

void listing_write_entries(Text *out, const CodeSyntax *syntax, const Listing *listing,
                           const ListedArray *array, int first, int count, const char *wrap) {
    for (int k = first; k < first + count; k++) {
        Text entry = {0};
        if (array->integers)
            text_printf(&entry, "%d",
                        array->integers[k] + (array->indexes ? syntax->first_index : 0));
        else if (syntax->write_real)
            syntax->write_real(&entry, listing, &array->values.entries[k]);
        else
            literal_print(&entry, &array->values.entries[k], listing->options.type,
                          listing->tableau->ring);
        text_append(&entry, array->integers ? "" : syntax->suffix);
        if (k > first)
            text_append(out, last_line_length(out) + entry.length < CODE_WIDTH ? ", " : wrap);
        text_append(out, text_string(&entry));
        text_clear(&entry);
    }
}

void listing_write_rows(Text *out, const CodeSyntax *syntax, const Listing *listing,
                        const ListedArray *array, const char *before, const char *wrap,
                        const char *after) {
    for (int i = 0, columns = array->values.columns; i < array->values.rows; i++) {
        text_append(out, before);
        listing_write_entries(out, syntax, listing, array, i * columns, columns, wrap);
        text_append(out, after);
    }
}
