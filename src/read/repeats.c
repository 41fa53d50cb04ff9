/* One method may stand twice in a text, and two tables may be one method. */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#include "read/methods.h"
#include "read/syntax/vocabulary.h"

enum { NEIGHBOURS = 4 }; /* a repetition is sought among this many drafts on each side */

void draft_list_places(MethodDraft *method) {
    for (const DraftBlock *block = method->draft.blocks; block != draft_end(&method->draft);
         block++)
        for (int i = 0; i < block->grid.count; i++)
            for (int j = 0; j < block->grid.rows[i].count; j++)
                if (!is_zero_cell(block->grid.rows[i].cells[j]))
                    *APPEND(method->places, method->place_count) = block->grid.rows[i].cells[j].at;
    if (method->place_count)
        qsort(method->places, (size_t)method->place_count, sizeof(Position), compare_positions);
}

bool draft_has_place(const MethodDraft *method, Position at) {
    return method->place_count && bsearch(&at, method->places, (size_t)method->place_count,
                                          sizeof(Position), compare_positions);
}

static bool same_values(Draft *draft, const DraftBlock *x, const DraftBlock *y) {
    for (int i = 0; x && y && i < FLINT_MAX(x->grid.count, y->grid.count); i++)
        for (int j = 0; j < FLINT_MAX(grid_row_length(&x->grid, i), grid_row_length(&y->grid, i));
             j++)
            if (fabs(draft_cell(draft, &x->grid, i, j) - draft_cell(draft, &y->grid, i, j)) >
                    COPY_TOLERANCE &&
                (x->key.stem != STEM_C || (grid_cell(&x->grid, i, j).expression != EXPR_NONE &&
                                           grid_cell(&y->grid, i, j).expression != EXPR_NONE)))
                return false;
    return x && y;
}

/* Whether stage formulas have the numbers of a table, and add nothing to it. */
static bool restates(MethodDraft *formulas, const MethodDraft *table) {
    Draft *draft = &formulas->draft;
    for (const DraftBlock *block = draft->blocks; block != draft_end(draft); block++) {
        const DraftBlock *twin = draft_find(&table->draft, block->key),
                         *A = draft_plain(draft, STEM_A);
        for (int i = 0; !twin && block->key.stem == STEM_C && i < grid_width(&block->grid); i++)
            if (grid_cell(&block->grid, 0, i).expression != EXPR_NONE &&
                fabs(draft_cell(draft, &block->grid, 0, i) - draft_row_sum(draft, &A->grid, i)) >
                    COPY_TOLERANCE)
                return false;
        if ((twin || block->key.stem != STEM_C) && !same_values(draft, block, twin))
            return false;
    }
    return true;
}

/* Whether x has no entry of its own: it was read from a copy of the other's arrays, or from the
 * parts that those are made of. */
static bool is_contained(const MethodDraft *x, const MethodDraft *other) {
    if (other->error || other->dropped)
        return false;
    bool has_A = false, lends = false;
    for (int k = 0; k < x->group->own.count && (x->error || x->group != other->group); k++) {
        const NamedArray *array = x->group->own.items[k];
        bool shared = draft_has_place(other, array_first_entry(array).at);
        if (shared && array_may_be_matrix(array) && (x->error || array->helper))
            return true;
        has_A |= array_may_be_matrix(array) || array_has_stem(array, STEM_A);
        lends |= shared;
    }
    if (x->error)
        return lends && !has_A;
    for (int k = 0; k < x->place_count; k++)
        if (!draft_has_place(other, x->places[k]))
            return false;
    return x->place_count > 0 && (x->place_count < other->place_count || x > other);
}

/* The half that a name such as m_explicit_table or ARK324_DIRK_4 means. `rest` gets its other
   letters. */
static char half_named(Text *rest, const char *name) {
    char word[WORD_SIZE], half = 0;
    for (const char *next = name; next && (next = name_next_word(word, next));)
        if (word_in(word, "explicit implicit erk dirk esdirk"))
            half = word_in(word, "explicit erk") ? 'E' : 'I';
        else
            text_printf(rest, "%s%.*s", word, (int)strspn(next, "0123456789_"), next);
    return half;
}

static int stages_of(const MethodDraft *method) {
    const DraftBlock *A = method->error ? NULL : draft_plain(&method->draft, STEM_A);
    return A && method->group->chain < 0 ? A->grid.count : 0;
}

/* A program may define each half in a function of its own, with the same names for their blocks. */
static void join_halves(MethodDraft *x, MethodDraft *y, Error *error) {
    Text rests[2] = {{0}};
    char halves[2] = {half_named(&rests[0], x->name), half_named(&rests[1], y->name)};
    bool stated = x->draft.structure_at.line && x->draft.tableau->family == &FAMILY_ARK;
    bool pair = stages_of(x) && stages_of(x) == stages_of(y) && halves[0] && halves[1] &&
                halves[0] != halves[1] &&
                (stated || (rests[0].length &&
                            strcmp(text_string(&rests[0]), text_string(&rests[1])) == 0)) &&
                !draft_plain(&x->draft, STEM_BHAT) == !draft_plain(&y->draft, STEM_BHAT);
    text_clear(&rests[0]);
    text_clear(&rests[1]);
    if (!pair)
        return;
    for (DraftBlock *block = x->draft.blocks; block != draft_end(&x->draft); block++)
        block->key.subscript[0] = halves[0] == 'E' ? 1 : 2;
    for (DraftBlock *block = y->draft.blocks; block != draft_end(&y->draft); block++) {
        DraftBlock *copy =
            draft_add(&x->draft, key_make(block->key.stem, 0, halves[1] == 'E' ? 1 : 2),
                      &block->grid, block->at, error);
        if (copy)
            *copy = (DraftBlock){copy->key,     copy->grid,    block->at,
                                 block->listed, block->zeroed, block->padded};
    }
    draft_note(&x->draft, "%.40s and %.40s taken as the halves of an additive method", x->name,
               y->name);
    warnings_append(&x->draft.tableau->warnings, &y->draft.tableau->warnings);
    x->table = y->group;
    x->place_count = 0;
    draft_list_places(x);
    y->dropped = true;
}

void method_draft_clear(MethodDraft *method) {
    draft_clear(&method->draft);
    free(method->error);
    free(method->name);
    free(method->places);
}

static void remove_dropped(MethodDrafts *drafts) {
    int kept = 0;
    for (int k = 0; k < drafts->count; k++) {
        MethodDraft method = drafts->items[k];
        drafts->items[k] = (MethodDraft){0};
        if (method.dropped)
            method_draft_clear(&method);
        else
            drafts->items[kept++] = method;
    }
    drafts->count = kept;
}

void drafts_merge(MethodDrafts *drafts) {
    for (int k = 0; k < drafts->count; k++) {
        MethodDraft *method = &drafts->items[k];
        for (int i = FLINT_MAX(k - NEIGHBOURS, 0);
             i < FLINT_MIN(k + NEIGHBOURS + 1, drafts->count) && !method->dropped; i++) {
            const MethodDraft *other = &drafts->items[i];
            method->dropped = i != k && (is_contained(method, other) ||
                                         (drafts->count == 2 && method->group->chain >= 0 &&
                                          stages_of(other) && restates(method, other)));
        }
    }
    remove_dropped(drafts);
    /* Beside a single method, stray arrays are not a method of their own. They get its warning. */
    int read = 0;
    for (int k = 0; k < drafts->count; k++)
        read += !drafts->items[k].error;
    for (int k = 0; k < drafts->count && read == 1; k++)
        drafts->items[k].dropped = drafts->items[k].error && drafts->items[k].named_blocks < 2;
    remove_dropped(drafts);
    for (int k = 0; k + 1 < drafts->count; k++)
        if (!drafts->items[k].dropped)
            join_halves(&drafts->items[k], &drafts->items[k + 1], drafts->reader->error);
    remove_dropped(drafts);
}
