/* Finds the numbers that the tableau does not depend on. */
#include <stdlib.h>

#include "read/audit/audit.h"

typedef struct {
    const MethodDrafts *drafts;
    const MethodDraft *method;
    const ExprSet *needed;
    MethodShape shape;
    Warnings found;
} UnreadSearch;

static void report(UnreadSearch *search, Evidence evidence, Position at, Text *what) {
    if (evidence != EVIDENCE_NONE)
        warnings_add(&search->found, WARNING_UNREAD, at, "%s%s",
                     evidence == EVIDENCE_METHOD ? "not used, but like part of the method: "
                                                 : "not used: ",
                     text_string(what))
            ->partial = evidence == EVIDENCE_METHOD;
    text_clear(what);
}

/* An entry counts if it is in the tableau, or if it helped to compute one that is. */
static bool counts(const UnreadSearch *search, Entry entry, bool mentioned) {
    return is_zero_cell(entry) || draft_has_place(search->method, entry.at) ||
           (mentioned && expr_set_find(search->needed, entry.expression) >= 0);
}

/* Prints the members of a family that do not count, and returns how many there are. */
static int print_members(Text *out, const UnreadSearch *search, const NamedArray *array) {
    int count = 0;
    for (int k = 0; k < array->member_count; k++) {
        const Variable *member = &search->drafts->reader->variables.items[array->members[k]];
        if (member->value.kind == VALUE_ARRAY ||
            (member->value.kind == VALUE_NUMBER &&
             !counts(search, member->value.number, member->mentioned)))
            text_printf(out, "%s%s (line %d)", count++ ? ", " : "", member->name->text,
                        member->at.line);
    }
    return count;
}

/* Whether the array has the name of one that the method uses, but other entries, as after b =
   bhat. */
static bool is_reassigned(const UnreadSearch *search, const NamedArray *array) {
    const ArrayList *own = &search->method->group->own;
    for (int k = 0; k < own->count && k < LIMIT_GROUP_ARRAYS && *array->name &&
                    value_has_entries(&array->value) && array->source == SOURCE_VARIABLE;
         k++)
        if (own->items[k]->used && own->items[k]->source == SOURCE_VARIABLE &&
            strcmp(own->items[k]->name, array->name) == 0 &&
            position_compare(array_first_entry(own->items[k]).at, array_first_entry(array).at) != 0)
            return true;
    return false;
}

static void check_array(UnreadSearch *search, const NamedArray *array) {
    const Variables *variables = &search->drafts->reader->variables;
    if (array->used || array->value.kind != VALUE_ARRAY || array->source >= SOURCE_STAGES ||
        array_is_excerpt(array, search->drafts->reader))
        return;
    bool mentioned = array->member_count && variables->items[array->members[0]].mentioned;
    int kept = 0, lost = 0;
    for (int i = 0; i < array->value.grid->count; i++)
        for (const Entry *cell = array->value.grid->rows[i].cells;
             cell != ADVANCE(array->value.grid->rows[i].cells, array->value.grid->rows[i].count);
             cell++) {
            kept += !is_zero_cell(*cell) && draft_has_place(search->method, cell->at);
            lost += !counts(search, *cell, false);
        }
    Text what = {0};
    if (is_reassigned(search, array)) {
        text_printf(&what, "another value of %s (line %d)", array->name, array->at.line);
        report(search, EVIDENCE_METHOD, array->at, &what);
        return;
    }
    const Token *label = variables->scopes[array->scope].label;
    if (array->source == SOURCE_NUMBERED ? !print_members(&what, search, array) : !lost)
        return;
    bool helps = mentioned && !kept;
    for (int i = 0; helps && i < array->value.grid->count; i++)
        for (int j = 0; j < array->value.grid->rows[i].count; j++)
            helps &= counts(search, array->value.grid->rows[i].cells[j], true);
    if (array->source != SOURCE_NUMBERED)
        text_printf(&what, "%s%s (line %d)",
                    kept           ? "some entries of "
                    : *array->name ? ""
                    : label        ? "numbers after "
                                   : "numbers",
                    *array->name ? array->name
                    : label      ? label->text
                                 : "",
                    array->at.line);
    report(search,
           helps && array->source != SOURCE_NUMBERED ? EVIDENCE_NONE
           : kept && array_is_matrix(array) && !array->meaning.extra &&
                   array->source == SOURCE_VARIABLE
               ? EVIDENCE_METHOD
               : evidence_of_array(&search->shape, array),
           array->at, &what);
}

static void check_constant(UnreadSearch *search, const Variable *constant) {
    if (constant->value.kind != VALUE_NUMBER || constant->in_family)
        return;
    bool diagonal = evidence_of_diagonal(&search->shape, constant);
    if (!diagonal && expr_set_find(search->needed, constant->value.number.expression) >= 0)
        return;
    Text what = {0};
    text_printf(&what, "%s%s (line %d)", diagonal ? "a diagonal of " : "", constant->name->text,
                constant->at.line);
    report(search, diagonal ? EVIDENCE_METHOD : evidence_of_constant(&search->shape, constant),
           constant->at, &what);
}

static void check_group(UnreadSearch *search, const Group *group) {
    for (int k = 0; group && k < group->own.count; k++)
        check_array(search, group->own.items[k]);
    for (int k = 0; group && k < group->constant_count; k++)
        check_constant(search, &search->drafts->reader->variables.items[group->constants[k]]);
}

static void check_lines(UnreadSearch *search) {
    const Reader *reader = search->drafts->reader;
    Evidence best = EVIDENCE_NONE;
    Text lines = {0}, what = {0};
    Position first = {0, 0};
    int last = 0;
    for (const Statement *line = reader->statements; line != reader->end; line++) {
        Evidence evidence =
            line->kind == STATEMENT_LINE && !line->placed &&
                    !(line->first > reader->text.first && token_is(line->first - 1, "="))
                ? evidence_of_line(&search->shape, line->value)
                : EVIDENCE_NONE;
        if (evidence != EVIDENCE_NONE && line->first->at.line != last) {
            text_printf(&lines, "%s%d", last ? ", " : "", line->first->at.line);
            first = last ? first : line->first->at;
            last = line->first->at.line;
        }
        best = FLINT_MAX(best, evidence);
    }
    text_printf(&what, "numbers (line%s %s)", last > first.line ? "s" : "", text_string(&lines));
    report(search, best, first, &what);
    text_clear(&lines);
}

static int compare_warnings(const void *first, const void *second) {
    const Warning *x = first, *y = second;
    int order = position_compare(x->at, y->at);
    return order ? order : strcmp(x->text, y->text);
}

/* The only method of a text must answer for all of it. One of several answers for its own group. */
void unread_warn(const MethodDrafts *drafts, const MethodDraft *method, const ExprSet *needed) {
    Reader *reader = drafts->reader;
    UnreadSearch search = {drafts, method, needed, .found = {0}};
    method_shape(&search.shape, reader);
    if (drafts->count > 1) {
        check_group(&search, method->group);
        check_group(&search, method->table);
    } else {
        for (const Group *group = drafts->groups.items;
             group != ADVANCE(drafts->groups.items, drafts->groups.count); group++)
            for (int k = 0; k < group->own.count; k++)
                check_array(&search, group->own.items[k]);
        for (int k = 0; k < reader->variables.count; k++)
            check_constant(&search, &reader->variables.items[k]);
        check_lines(&search);
    }
    if (search.found.count)
        qsort(search.found.items, (size_t)search.found.count, sizeof(Warning), compare_warnings);
    warnings_append(&reader->draft.tableau->warnings, &search.found);
    warnings_clear(&search.found);
    if (drafts->stages.exhausted)
        warnings_add(&reader->draft.tableau->warnings, WARNING_UNREAD, (Position){0, 0},
                     "not used: any stage formulas beyond the limit on their size");
}
