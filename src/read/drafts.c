/* Makes a draft of each group, or else finds the reason why it is no method. */
#include <math.h>
#include <stdlib.h>

#include "read/audit/audit.h"
#include "read/role/role.h"
#include "read/syntax/settings.h"
#include "read/syntax/vocabulary.h"

/* The place of a nonzero entry of a table. */
typedef struct {
    Position at;
    int group;
} TablePlace;

typedef struct {
    MethodDrafts *drafts;
    Reader *reader;
    const Statement **structures; /* the settings that state one */
    int structure_count;
    TablePlace *places;
    int place_count;
} DraftSearch;

/* A structure holds for the methods after it, and for those before the first. */
static void start_draft(DraftSearch *search, const Group *group) {
    Reader *reader = search->reader;
    const Draft *whole = &search->drafts->whole;
    reader->draft =
        (Draft){tableau_new(), reader->constants, reader->dialect, .sundials = whole->sundials};
    reader->draft.tableau->butcher_array = whole->tableau->butcher_array;
    reader->draft.tableau->claimed_embedded_order = whole->tableau->claimed_embedded_order;
    warnings_append(&reader->draft.tableau->warnings, &whole->tableau->warnings);
    text_append(&reader->draft.notes, text_string(&whole->notes));
    int low = 0, high = search->structure_count,
        line = group->own.items[group->own.count - 1]->at.line;
    while (high - low > 1)
        *(search->structures[(low + high) / 2]->first->at.line <= line ? &low : &high) =
            (low + high) / 2;
    if (search->structure_count)
        settings_read_structure(reader, search->structures[low]);
}

static MethodDraft *keep_draft(DraftSearch *search, const Group *group, bool failed) {
    Reader *reader = search->reader;
    MethodDraft *method = APPEND(search->drafts->items, search->drafts->count);
    *method =
        (MethodDraft){reader->draft, failed ? memory_copy(reader->error, sizeof(Error)) : NULL,
                      group, .name = group_name(group, reader), .at = group->own.items[0]->at};
    for (int k = 0; !failed && k < method->draft.block_count; k++)
        if (k == 0 || (position_compare(method->draft.blocks[k].at, method->at) < 0 &&
                       position_compare(method->draft.blocks[k].at, group->own.items[0]->at) >= 0))
            method->at = method->draft.blocks[k].at;
    reader->draft = (Draft){0};
    draft_list_places(method);
    return method;
}

static void index_tables(DraftSearch *search) {
    const Groups *groups = &search->drafts->groups;
    for (int g = 0; g < groups->count && search->drafts->stages.chain_count; g++)
        for (int k = 0; k < groups->items[g].own.count && groups->items[g].chain < 0; k++) {
            const Value *value = &groups->items[g].own.items[k]->value;
            for (int i = 0; value->kind == VALUE_ARRAY && i < value->grid->count; i++)
                for (int j = 0; j < value->grid->rows[i].count; j++)
                    if (!is_zero_cell(value->grid->rows[i].cells[j]))
                        *APPEND(search->places, search->place_count) =
                            (TablePlace){value->grid->rows[i].cells[j].at, g};
        }
    if (search->place_count)
        qsort(search->places, (size_t)search->place_count, sizeof(TablePlace), compare_positions);
}

static Group *table_of_row(const DraftSearch *search, const CellRow *row) {
    for (int j = 0; j < row->count && search->place_count; j++) {
        const TablePlace *place =
            bsearch(&row->cells[j].at, search->places, (size_t)search->place_count,
                    sizeof(TablePlace), compare_positions);
        if (place)
            return &search->drafts->groups.items[place->group];
    }
    return NULL;
}

static Group *table_of_chain(const DraftSearch *search, const StageChain *chain) {
    Group *table = NULL;
    for (int k = 0; k < chain->count && !table; k++)
        table = table_of_row(search, &search->drafts->stages.sums[chain->stages[k]].coefficients);
    return table;
}

/* The formulas say how the constants are used, so they replace the arrays that they draw on. */
static void replace_table(const Reader *reader, const MethodDraft *method, const Group *table) {
    for (int k = 0; k < table->own.count; k++) {
        NamedArray *array = table->own.items[k];
        int used = 0, unused = 0;
        for (int i = 0; array->value.kind == VALUE_ARRAY && i < array->value.grid->count; i++)
            for (int j = 0; j < array->value.grid->rows[i].count; j++)
                if (!is_zero_cell(array->value.grid->rows[i].cells[j]))
                    ++*(draft_has_place(method, array->value.grid->rows[i].cells[j].at) ? &used
                                                                                        : &unused);
        /* The factors of earlier stages, as in a30*y + a32*y2, leave no place in the table. */
        used += array->source == SOURCE_NUMBERED && array_has_stem(array, STEM_A) &&
                array_is_matrix(array) && reader->variables.items[array->members[0]].mentioned;
        array->used |= used > 0 && (array_is_matrix(array) || used >= unused);
    }
}

static void read_formulas(DraftSearch *search, Group *group) {
    Stages *stages = &search->drafts->stages;
    Group *table = table_of_chain(search, &stages->chains[group->chain]);
    for (int k = 0; table && k < table->own.count && k < LIMIT_GROUP_ARRAYS; k++)
        if (array_has_stem(table->own.items[k], STEM_BHAT) ||
            array_has_stem(table->own.items[k], STEM_ERROR))
            array_list_add(&group->borrowed, table->own.items[k]);
    start_draft(search, group);
    if (!roles_assign(search->reader, group, true)) {
        draft_clear(&search->reader->draft);
        return;
    }
    MethodDraft *method = keep_draft(search, group, false);
    method->table = table;
    stages->chains[group->chain].read = true;
    if (table)
        replace_table(search->reader, method, table);
}

static bool is_fractional(Reader *reader, const NamedArray *array) {
    for (int i = 0; array->value.kind == VALUE_ARRAY && i < array->value.grid->count; i++)
        for (int j = 0; j < array->value.grid->rows[i].count; j++)
            if (fmod(row_value(reader->constants, &array->value.grid->rows[i], j), 1) != 0)
                return true;
    return false;
}

/* Whether a group that could not be read still looks like a method: it has two arrays of constants,
   or a matrix and its weights, under the names of blocks or none. */
static bool looks_like_method(Reader *reader, const Group *group) {
    int arrays = 0, fractional = 0;
    bool weights = false, matrix = false, unknown_matrix = false, whole_weights = false;
    const Token *label = reader->variables.scopes[group->scope].label;
    if (label && name_has_word(label->text, "extra interp interpolation interpolant"))
        return false;
    for (int k = 0; k < group->own.count; k++) {
        const NamedArray *array = group->own.items[k];
        const Token *call = reader->variables.scopes[array->scope].start;
        if (array->meaning.foreign || array_is_excerpt(array, reader) ||
            (!*array->name && call && name_suggests_solver(call->text)) ||
            !(array->meaning.has_stem || array->meaning.diagonal || !*array->name))
            continue;
        if (array->used && (array_may_be_matrix(array) || array_has_stem(array, STEM_B)))
            return false;
        bool continued = array->used || (array->member_count &&
                                         reader->variables.items[array->members[0]].continued);
        arrays += value_has_entries(&array->value) && !continued;
        fractional += is_fractional(reader, array) && !continued;
        weights |= array_has_stem(array, STEM_B);
        whole_weights |=
            array_has_stem(array, STEM_B) && value_has_entries(&array->value) && !continued &&
            fabs(row_total(reader->constants, array->value.grid->rows) - 1) < NODE_TOLERANCE;
        unknown_matrix |= array_has_stem(array, STEM_A) &&
                          (array_is_matrix(array) || array->value.cause == UNKNOWN_FUNCTION) &&
                          array->value.cause && !continued;
        matrix |= array_has_stem(array, STEM_A) && array_is_matrix(array) &&
                  value_has_entries(&array->value) && !continued;
    }
    return fractional > 1 || (unknown_matrix && whole_weights) ||
           (matrix && (weights || fractional)) || (arrays > 1 && fractional && weights);
}

/* Names the form that the arrays suggest, where forms.c could not read them. A low-storage method
   has a row A as long as its row B. The coefficients of a composition sum to 1. */
static bool explain_form(Reader *reader, const Group *group) {
    const NamedArray *named[STEM_BETA + 1] = {0};
    for (int k = 0; k < group->own.count; k++)
        if (group->own.items[k]->meaning.has_stem && value_has_entries(&group->own.items[k]->value))
            named[group->own.items[k]->meaning.key.stem] = group->own.items[k];
    const NamedArray *A = named[STEM_A], *b = named[STEM_B], *alpha = named[STEM_ALPHA];
    bool row = A && !array_is_matrix(A) && grid_size(A->value.grid) > 1;
    Position at = reader->error->at;
    if (alpha && named[STEM_BETA] && !A)
        error_set(
            reader->error, at,
            array_is_matrix(alpha)
                ? "alpha and beta seem to be a Shu-Osher form, but not in a layout that is read"
                : "alpha and beta have one index each, but are neither a 2N form nor a subdiagonal "
                  "with its weights; " PROBE_ADVICE);
    else if (row &&
             (b ? labs(grid_size(A->value.grid) - grid_size(b->value.grid)) <= 1
                : fabs(row_total(reader->constants, A->value.grid->rows) - 1) < NODE_TOLERANCE))
        error_set(reader->error, at,
                  "%.40s (line %d) is one row, not a matrix, and fits neither a 2N form nor a "
                  "symmetric composition; " PROBE_ADVICE,
                  A->name, A->at.line);
    else if (b && b->value.grid->count == 1 &&
             fabs(row_total(reader->constants, b->value.grid->rows) - 0.5) < 1e-6)
        error_set(reader->error, at,
                  "the sum of b is 1/2, as in a Nyström method, but its nodes c, its matrix or its "
                  "weights bprime are not found");
    else
        return false;
    return true;
}

/* The cause is that of a block that is not constant; or else what is wrong with the blocks by their
   names. */
static bool explain(DraftSearch *search, const Group *group) {
    Reader *reader = search->reader;
    for (int turn = 0; turn < 2; turn++)
        for (int k = 0; k < group->own.count; k++) {
            const NamedArray *array = group->own.items[k];
            bool needed = array_may_be_matrix(array) ||
                          (array->meaning.has_stem && array->meaning.key.stem <= STEM_B);
            if (needed && array->value.cause && !array->meaning.foreign &&
                (turn || value_has_entries(&array->value)))
                return value_report(reader, &array->value);
        }
    if (!keys_assign(reader, group))
        return false;
    if (!reader->draft.block_count ||
        (reader_in_program(reader) && !draft_find_stem(&reader->draft, STEM_A) &&
         draft_find_stem(&reader->draft, STEM_ALPHA)))
        error_set(reader->error, group->own.items[0]->at,
                  "these arrays are not the matrix and the weights of a Runge-Kutta method");
    else if (drafts_try_sizes(reader))
        return true;
    Text cause = {0};
    text_append(&cause, reader->error->cause);
    bool other_form = (reader->dialect & ANY_DOCUMENT) && explain_form(reader, group);
    for (int k = 0, named = 0; k < group->own.count && named < 4; k++) {
        const NamedArray *array = group->own.items[k];
        if (!array->used && *array->name && !array->meaning.foreign &&
            value_has_entries(&array->value) && reader->draft.block_count)
            text_printf(&cause, "%s%.40s (line %d)",
                        named++                                ? ", "
                        : cause.bytes[cause.length - 1] == '?' ? " Not recognised as blocks: "
                                                               : ". Not recognised as blocks: ",
                        array->name, array->at.line);
    }
    if (!other_form)
        error_set(reader->error, reader->error->at, "%s", text_string(&cause));
    for (int k = 0; k < group->own.count; k++)
        group->own.items[k]->used = false;
    text_clear(&cause);
    return false;
}

static void read_table(DraftSearch *search, const Group *group) {
    Reader *reader = search->reader;
    start_draft(search, group);
    if (forms_assign(reader, group)) {
        keep_draft(search, group, !drafts_try_sizes(reader))->named_blocks = 2;
        return;
    }
    if (reader->draft.tableau->family->specs) {
        draft_clear(&reader->draft);
        return;
    }
    if (keys_suffice(reader, group)) {
        keep_draft(search, group, !keys_assign(reader, group))->named_blocks = 2;
        return;
    }
    int found = 0;
    for (; roles_assign(reader, group, !found); found++) {
        keep_draft(search, group, false);
        start_draft(search, group);
    }
    const NamedArray *stray = NULL; /* a key of a tableau file must be used */
    for (int k = 0; k < group->own.count && !(reader->dialect & ANY_DOCUMENT); k++)
        stray =
            group->own.items[k]->keyed && !group->own.items[k]->used ? group->own.items[k] : stray;
    if (!found && (stray || looks_like_method(reader, group))) {
        MethodDraft *method = keep_draft(search, group, !explain(search, group));
        for (int k = 0; k < group->own.count; k++)
            method->named_blocks += group->own.items[k]->meaning.has_stem;
    } else if (stray && !stray->value.raw) {
        MethodDraft *method = &search->drafts->items[search->drafts->count - 1];
        error_set(reader->error, stray->at,
                  array_has_stem(stray, STEM_A)
                      ? "ambiguous: %.40s has one index; are these the nodes? Call the nodes c, "
                        "the matrix A and the weights b"
                      : "%.40s fits no block of this method",
                  stray->name);
        method->error = memory_copy(reader->error, sizeof(Error));
        method->named_blocks = group->own.count;
        draft_clear(&reader->draft);
    } else
        draft_clear(&reader->draft);
}

static const SlopeSum *first_fault(const Stages *stages, int chain) {
    for (int k = 0; k < stages->chains[chain].count; k++) {
        const SlopeSum *stage = &stages->sums[stages->chains[chain].stages[k]];
        if (stage->fault || stage->time_kind == TIME_WRONG)
            return stage;
    }
    return NULL;
}

static void explain_chain(Error *error, const Stages *stages, int chain) {
    const SlopeSum *stage = first_fault(stages, chain);
    for (int k = stages->chains[chain].stages[0];
         !stage && k < stages->sum_count &&
         k < stages->chains[chain].stages[0] + LIMIT_SLOPE_DISTANCE;
         k++)
        stage = stages->sums[k].chain == chain && stages->sums[k].fault && stages->sums[k].based
                    ? &stages->sums[k]
                    : NULL;
    if (stage)
        error_set(error, stage->at->at, "the stage formulas cannot be read: %s%s",
                  stage->fault ? stage->fault : "this time lacks the step size",
                  stage->opaque ? "; " PROBE_ADVICE : "");
    else
        error_set(error, stages->sums[stages->chains[chain].stages[0]].at->at,
                  "these stage formulas lack one for the new solution, such as y + h*(k1 + k2)/2");
}

/* Formulas with numbers of their own are a method even if they are not whole, unless the text has
   only one table: then they are compared with it. */
static void list_broken_chains(DraftSearch *search) {
    MethodDrafts *drafts = search->drafts;
    for (int k = 0, methods = drafts->count; k < drafts->stages.chain_count && methods > 1; k++) {
        const StageChain *chain = &drafts->stages.chains[k];
        const SlopeSum *stage = &drafts->stages.sums[chain->stages[0]];
        if (chain->read || stage->fault || table_of_chain(search, chain) ||
            formula_is_probe(search->reader, &drafts->stages, k))
            continue;
        MethodDraft *method = APPEND(drafts->items, drafts->count);
        const Token *label = search->reader->variables.scopes[chain->scope].label;
        *method = (MethodDraft){.error = NEW(Error, 1),
                                .name = label ? memory_string(label->text) : NULL,
                                .at = stage->at->at};
        explain_chain(method->error, &drafts->stages, k);
    }
}

static int compare_drafts(const void *x, const void *y) {
    return position_compare(((const MethodDraft *)x)->at, ((const MethodDraft *)y)->at);
}

/* Typed text with named blocks has one method, whose blocks are already collected. */
static void take_whole(MethodDrafts *drafts) {
    static const Group WHOLE = {.chain = -1, .to = {LIMIT_FILE_BYTES, 0}};
    Draft *whole = &drafts->whole;
    MethodDraft *method = APPEND(drafts->items, drafts->count);
    *method = (MethodDraft){*whole, .group = &WHOLE,
                            .at = whole->block_count ? whole->blocks->at : whole->structure_at};
    *whole = (Draft){0};
    draft_list_places(method);
}

void drafts_find(MethodDrafts *drafts, const Statements *settings) {
    if (drafts->whole.tableau->family->specs) {
        take_whole(drafts);
        return;
    }
    DraftSearch search = {drafts, drafts->reader, .structure_count = 0};
    for (const Statement *setting = settings->items; setting != statements_end(settings); setting++)
        if (setting->kind == STATEMENT_SETTING && setting->setting == SETTING_STRUCTURE)
            *APPEND(search.structures, search.structure_count) = setting;
    index_tables(&search);
    /* Formulas may use up a table, and a table may use up the vectors of a group with no matrix. */
    for (int turn = 0; turn < 3; turn++)
        for (Group *group = drafts->groups.items;
             group != ADVANCE(drafts->groups.items, drafts->groups.count) &&
             drafts->count <= LIMIT_METHODS;
             group++)
            if (turn == 0 && group->chain >= 0)
                read_formulas(&search, group);
            else if (turn == (group->has_matrix ? 1 : 2) && group->chain < 0)
                read_table(&search, group);
    if (drafts->count)
        qsort(drafts->items, (size_t)drafts->count, sizeof(MethodDraft), compare_drafts);
    drafts_merge(drafts);
    list_broken_chains(&search);
    drafts_list_hidden(drafts);
    if (drafts->count)
        qsort(drafts->items, (size_t)drafts->count, sizeof(MethodDraft), compare_drafts);
    free((void *)search.structures);
    free(search.places);
}

void drafts_explain_absence(MethodDrafts *drafts) {
    DraftSearch search = {drafts, drafts->reader, .structure_count = 0};
    const Group *best = NULL;
    int most = 0;
    for (const Group *group = drafts->groups.items;
         group != ADVANCE(drafts->groups.items, drafts->groups.count); group++) {
        int points = 0;
        for (int k = 0; k < group->own.count && group->chain < 0; k++)
            points += group->own.items[k]->meaning.standard &&
                              (group->own.items[k]->meaning.key.stem <= STEM_B ||
                               array_has_stem(group->own.items[k], STEM_BETA))
                          ? 1 + value_has_entries(&group->own.items[k]->value)
                          : 0;
        best = points > most ? group : best;
        most = FLINT_MAX(most, points);
    }
    if (drafts->stages.chain_count && most < 3) {
        explain_chain(drafts->reader->error, &drafts->stages, 0);
    } else if (best) {
        start_draft(&search, best);
        if (explain(&search, best))
            keep_draft(&search, best, false);
        draft_clear(&drafts->reader->draft);
    } else {
        error_set(drafts->reader->error, (Position){0, 0},
                  "found no tableau: expected a matrix A and weights b, a Butcher array, or stage "
                  "formulas%s",
                  reader_in_program(drafts->reader)
                      ? ". Programs are not run, so a table that loops or calls build is not "
                        "seen; " PROBE_ADVICE
                      : "");
    }
}
