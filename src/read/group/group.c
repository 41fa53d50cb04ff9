#include "read/group/group.h"

#include <limits.h>
#include <stdlib.h>

#include "read/syntax/vocabulary.h"

typedef struct {
    int *constants; /* its variables that are not arrays */
    int constant_count;
    ArrayList arrays; /* its own, and those of inner scopes that have no matrix */
    ArrayList loose;  /* those that are in no group with a matrix */
    int sources;      /* how many variables and inner scopes gave arrays */
    int own;          /* how many of those are variables */
    bool has_group;   /* it or an inner scope has a matrix */
} ScopeContents;

typedef struct {
    Groups *out;
    Reader *reader;
    ScopeContents *scopes;
} Grouping;

/* An array with the tag of the matrix that it goes with. */
typedef struct {
    NamedArray *array;
    char tag[64];
} TaggedArray;

static int compare_places(const void *x, const void *y) {
    return position_compare((*(NamedArray *const *)x)->at, (*(NamedArray *const *)y)->at);
}

static int compare_tags(const void *x, const void *y) {
    return strcmp(((const TaggedArray *)x)->tag, ((const TaggedArray *)y)->tag);
}

static int compare_tagged(const void *first, const void *second) {
    const TaggedArray *x = first, *y = second;
    return compare_tags(x, y) ? compare_tags(x, y) : position_compare(x->array->at, y->array->at);
}

static bool is_anchor(const NamedArray *array) {
    return (array_may_be_matrix(array) && !array->meaning.foreign) ||
           (array_has_stem(array, STEM_ALPHA) && array->meaning.standard && array->keyed);
}

static bool has_anchor(const ArrayList *list) {
    for (int k = 0; k < list->count; k++)
        if (is_anchor(list->items[k]))
            return true;
    return false;
}

/* A_1 and A_2 of one size, or A_1_1, are the blocks of one method. But A2, A3 and A4 are
   methods. */
static bool is_partitioned(const ArrayList *list) {
    int rows[3] = {0, -1, -2};
    for (int k = 0; k < list->count; k++) {
        const NamedArray *array = list->items[k];
        const int *subscript = array->meaning.key.subscript;
        if (!array_has_stem(array, STEM_A) || !array->meaning.standard ||
            array->value.kind != VALUE_ARRAY || array->source != SOURCE_VARIABLE)
            continue;
        if (array->keyed ? subscript[0] != NO_PARTITION
                         : subscript[1] != NO_PARTITION && subscript[0] <= 1 && subscript[1] <= 2)
            return true;
        if ((subscript[0] == 1 || subscript[0] == 2) &&
            (array->value.nested || array_is_matrix(array)))
            rows[subscript[0]] = array->value.grid->count;
    }
    return rows[1] == rows[2];
}

static void print_tag(TaggedArray *out, NamedArray *array, bool numbered) {
    out->array = array;
    snprintf(out->tag, sizeof out->tag, numbered && array->meaning.number >= 0 ? "%s%d" : "%s",
             array->meaning.tag, array->meaning.number);
}

/* Gives each array the tag of a matrix: its own if a matrix has it, or else that of its neighbour.
   Returns the number of tags. Only a matrix that is named as one has a tag. */
static int assign_tags(TaggedArray *tagged, const ArrayList *list, bool numbered) {
    TaggedArray *anchors = NEW(TaggedArray, list->count + 1);
    int count = 0, distinct = 0;
    for (int k = 0; k < list->count; k++)
        if (is_anchor(list->items[k]) && list->items[k]->meaning.has_stem &&
            ((array_has_stem(list->items[k], STEM_A) && !list->items[k]->meaning.vague) ||
             array_is_matrix(list->items[k])))
            print_tag(&anchors[count++], list->items[k],
                      numbered && array_has_stem(list->items[k], STEM_A));
    TaggedArray current = anchors[0];
    qsort(anchors, (size_t)count, sizeof *anchors, compare_tags);
    for (int k = 0; k < count; k++)
        distinct += k == 0 || compare_tags(&anchors[k - 1], &anchors[k]) != 0;
    for (int k = 0; k < list->count; k++) {
        bool found = false;
        for (int with_number = numbered; with_number >= 0 && !found; with_number--) {
            print_tag(&tagged[k], list->items[k], with_number);
            found = bsearch(&tagged[k], anchors, (size_t)count, sizeof *anchors, compare_tags);
        }
        if (found)
            current = tagged[k];
        memcpy(tagged[k].tag, current.tag, sizeof current.tag);
    }
    free(anchors);
    return distinct;
}

/* Whether the list has a matrix, or else an A that is not constant and then some numbers. */
static bool starts_method(const ArrayList *list) {
    bool unknown = false;
    for (int k = 0; k < list->count; k++) {
        if (is_anchor(list->items[k]) || (unknown && value_has_entries(&list->items[k]->value)))
            return true;
        unknown |= array_has_stem(list->items[k], STEM_A) && list->items[k]->meaning.standard;
    }
    return false;
}

/* Whether it is the keyword argument of f(bhat = bhat). */
static bool is_passed_on(const NamedArray *array, const NamedArray *original) {
    return array->scope != original->scope && value_has_entries(&array->value) &&
           position_compare(array_first_entry(array).at, array_first_entry(original).at) == 0;
}

/* Whether the array has the name of one in a group that already has a matrix and something else.
   A name that had no constant value may still get one, and a2 is not the name of a21. */
static bool comes_again(const ArrayList *own, const NamedArray *array) {
    if (own->count >= LIMIT_GROUP_ARRAYS)
        return true;
    for (int k = 0; k < own->count && array->meaning.has_stem && !array->keyed; k++) {
        const NamedArray *other = own->items[k];
        bool alike =
            other->value.nested == array->value.nested && other->value.kind == array->value.kind;
        bool followed = array->source == SOURCE_VARIABLE && array_has_stem(array, STEM_A) &&
                        !other->value.blank && k + 1 < own->count &&
                        value_has_entries(&own->items[k + 1]->value);
        if (strcmp(other->name, array->name) == 0 && other->meaning.half == array->meaning.half &&
            (alike || followed) && other->source == array->source &&
            strcmp(other->meaning.tag, array->meaning.tag) == 0)
            return starts_method(own) && !is_passed_on(array, other);
    }
    return false;
}

static void append_all(ArrayList *list, const ArrayList *more) {
    for (int k = 0; k < more->count; k++)
        array_list_add(list, more->items[k]);
}

/* Arrays after the last matrix that have no matrix of their own stay with it, as `b = bhat`
   does. */
static void add_group(Grouping *grouping, Group group, int first_of_tag) {
    Groups *out = grouping->out;
    if (starts_method(&group.own) || out->count == first_of_tag) {
        group.from =
            out->count > first_of_tag || group.tagged ? group.own.items[0]->at : (Position){0, 0};
        if (out->count > first_of_tag)
            out->items[out->count - 1].to = group.from;
        *APPEND(out->items, out->count) = group;
        return;
    }
    append_all(&out->items[out->count - 1].own, &group.own);
    free((void *)group.own.items);
}

static void split_into_groups(Grouping *grouping, const ArrayList *list, int scope) {
    bool partitioned = is_partitioned(list), typed = !reader_in_program(grouping->reader);
    TaggedArray *tagged = NEW(TaggedArray, list->count);
    int tags = assign_tags(tagged, list, !partitioned);
    bool one = typed || partitioned;
    if (!one)
        qsort(tagged, (size_t)list->count, sizeof *tagged, compare_tagged);
    const Group empty = {.scope = scope,
                         .chain = -1,
                         .tagged = tags > 1 && !one,
                         .partitioned = partitioned,
                         .to = {INT_MAX, 0}};
    Group group = empty;
    int first_of_tag = grouping->out->count;
    for (int k = 0; k < list->count; k++) {
        array_list_add(&group.own, tagged[k].array);
        bool last = k + 1 == list->count || (!one && compare_tags(&tagged[k], &tagged[k + 1]) != 0);
        if (last || (!one && comes_again(&group.own, tagged[k + 1].array))) {
            add_group(grouping, group, first_of_tag);
            group = empty;
        }
        first_of_tag = last ? grouping->out->count : first_of_tag;
    }
    free(tagged);
}

static bool is_unit_weight(const Grouping *grouping, const NamedArray *array) {
    return array_has_stem(array, STEM_B) && array->value.kind == VALUE_ARRAY &&
           !array->value.cause && grid_size(array->value.grid) <= 1 + array->value.raw &&
           array->source != SOURCE_NUMBERED &&
           constants_estimate(grouping->reader->constants, array_first_entry(array).expression) ==
               1;
}

/* A method of one stage may be written with numbers for arrays, or without its matrix 0. */
static void add_small_blocks(Grouping *grouping, ScopeContents *contents, int scope) {
    Reader *reader = grouping->reader;
    bool alone = contents->arrays.count == 0;
    for (int k = 0; k < contents->constant_count && alone && reader_in_program(reader); k++) {
        const Variable *constant = &reader->variables.items[contents->constants[k]];
        if (constant->value.kind != VALUE_NUMBER || strlen(constant->name->text) != 1 ||
            !strchr(reader->dialect == DIALECT_FORTRAN ? "AaBbCc" : "Abc", *constant->name->text))
            continue;
        NamedArray *array = array_of_variable(&grouping->out->all, reader, contents->constants[k]);
        *grid_place(value_set_array(&array->value, reader, constant->name), 0, 0) =
            constant->value.number;
        array_list_add(&contents->arrays, array);
    }
    NamedArray *weight = NULL;
    bool has_node = false;
    for (int k = 0; k < contents->arrays.count; k++) {
        NamedArray *array = contents->arrays.items[k];
        weight = is_unit_weight(grouping, array) ? array : weight;
        has_node |= reader_in_program(reader) && array_has_stem(array, STEM_C) &&
                    array->value.kind == VALUE_ARRAY && grid_size(array->value.grid) == 1 &&
                    !value_has_entries(&array->value) && !array->value.cause;
    }
    if (alone && !(weight && has_anchor(&contents->arrays))) {
        contents->arrays.count = 0;
    } else if (weight && (weight->value.raw || has_node) && !has_anchor(&contents->arrays)) {
        NamedArray *zero = array_new(&grouping->out->all, "A", NULL, weight->at, scope);
        grid_add_row(value_set_array(&zero->value, reader, reader->text.first));
        array_list_add(&contents->arrays, zero);
    }
}

/* A constant belongs to the group in whose part of the scope it stands. Groups with tags have no
   parts. */
static void share_constants(Grouping *grouping, const ScopeContents *contents, int first) {
    Group *group = &grouping->out->items[first];
    for (int k = 0; k < contents->constant_count && !group->tagged; k++) {
        while (position_compare(grouping->reader->variables.items[contents->constants[k]].at,
                                group->to) >= 0)
            group++;
        *APPEND(group->constants, group->constant_count) = contents->constants[k];
    }
}

static void settle_scope(Grouping *grouping, int scope) {
    ScopeContents *contents = &grouping->scopes[scope];
    int parent = grouping->reader->variables.scopes[scope].parent;
    ArrayList *list = &contents->arrays, *all = &grouping->out->all;
    if (contents->constant_count || contents->sources > 1 || parent < 0) {
        numbered_join_constants(list, all, grouping->reader, contents->constants,
                                contents->constant_count);
        add_small_blocks(grouping, contents, scope);
        if (list->count)
            qsort((void *)list->items, (size_t)list->count, sizeof(NamedArray *), compare_places);
        if (contents->sources > 1 || parent < 0)
            numbered_join_rows(list, all, grouping->reader);
    }
    int first = grouping->out->count;
    if (has_anchor(list) && (list->count > 1 || parent < 0 || array_is_matrix(list->items[0]) ||
                             list->items[0]->meaning.number < 0)) {
        split_into_groups(grouping, list, scope);
        share_constants(grouping, contents, first);
    } else if (parent >= 0 && !contents->has_group &&
               (list->count == 1 || (!contents->own && contents->sources == list->count))) {
        append_all(&grouping->scopes[parent].arrays, list);
        grouping->scopes[parent].sources += list->count;
    } else if (list->count) {
        append_all(&contents->loose, list);
        Group group = {.scope = scope, .chain = -1, .to = {INT_MAX, 0}};
        append_all(&group.own, list);
        *APPEND(grouping->out->items, grouping->out->count) = group;
    }
    if (parent >= 0)
        grouping->scopes[parent].has_group |=
            contents->has_group || (grouping->out->count > first && has_anchor(list));
}

/* A group may borrow the vectors of the scopes around it. One that has only a matrix may also
   borrow from its neighbours, as a getter for A does from the getter for b. */
static void borrow(Grouping *grouping, Group *group) {
    const Scope *scopes = grouping->reader->variables.scopes;
    bool bare = true;
    for (int k = 0; k < group->own.count; k++)
        bare &= is_anchor(group->own.items[k]) || group->own.items[k]->value.cause;
    for (int scope = scopes[group->scope].parent; scope >= 0; scope = scopes[scope].parent) {
        const ArrayList *loose = &grouping->scopes[scope].loose;
        for (int k = 0; k < loose->count && loose->count <= LIMIT_GROUP_ARRAYS; k++)
            if ((bare || loose->items[k]->scope == scope) && loose->items[k]->meaning.has_stem &&
                group->borrowed.count < LIMIT_GROUP_ARRAYS)
                array_list_add(&group->borrowed, loose->items[k]);
    }
}

/* A variable that is not constant matters only if it is named as a block: it is then the reason why
   a table cannot be read. */
static void sort_variable(Grouping *grouping, int index) {
    const Variable *variable = &grouping->reader->variables.items[index];
    ScopeContents *contents = &grouping->scopes[variable->scope];
    const Value *value = &variable->value;
    Key key;
    if (variable->slot != NO_SLOT || (variable->continued && !value_has_entries(value)) ||
        (variable->name && name_is_slope(variable->name->text)))
        return;
    bool block = variable->name && key_parse(&key, variable->name->text, false) &&
                 key.stem <= STEM_B && !key.suffix.count;
    bool array =
        value->kind == VALUE_ARRAY &&
        (value_has_entries(value) || variable->keyed ||
         (variable->name && name_suggests_block(variable->name->text) && (!value->blank || block)));
    if (array || (block && value->cause && value->kind != VALUE_ARRAY &&
                  reader_in_program(grouping->reader))) {
        array_list_add(&contents->arrays,
                       array_of_variable(&grouping->out->all, grouping->reader, index));
        contents->sources++;
        contents->own++;
    } else if (value->kind != VALUE_ARRAY && variable->name) {
        *APPEND(contents->constants, contents->constant_count) = index;
    }
}

static void add_formulas(Groups *out, Reader *reader, const Stages *stages) {
    int **sums = NEW(int *, stages->chain_count + 1), *counts = NEW(int, stages->chain_count + 1);
    for (int k = 0; k < stages->sum_count; k++)
        if (stages->sums[k].chain >= 0 && stages->sums[k].call == NO_CALL)
            *APPEND(sums[stages->sums[k].chain], counts[stages->sums[k].chain]) = k;
    for (int chain = 0; chain < stages->chain_count; chain++) {
        Group group = {.scope = stages->chains[chain].scope, .chain = chain, .to = {INT_MAX, 0}};
        if (formula_arrays(&group.own, &out->all, reader, stages, chain, sums[chain],
                           counts[chain]))
            *APPEND(out->items, out->count) = group;
        else
            free((void *)group.own.items);
        free(sums[chain]);
    }
    free((void *)sums);
    free(counts);
}

static int compare_groups(const void *x, const void *y) {
    return compare_places(((const Group *)x)->own.items, ((const Group *)y)->own.items);
}

void groups_find(Groups *out, Reader *reader, const Stages *stages) {
    const Variables *variables = &reader->variables;
    Grouping grouping = {out, reader, NEW(ScopeContents, variables->scope_count)};
    for (int k = 0; k < variables->count; k++)
        sort_variable(&grouping, k);
    for (int scope = variables->scope_count - 1; scope >= 0; scope--)
        settle_scope(&grouping, scope);
    Group *only = NULL;
    int tables = 0;
    for (Group *group = out->items; group != ADVANCE(out->items, out->count); group++)
        if ((group->has_matrix = has_anchor(&group->own))) {
            borrow(&grouping, only = group);
            tables++;
        }
    /* The only matrix of a text may have its error weights anywhere. */
    for (Group *group = out->items; tables == 1 && group != ADVANCE(out->items, out->count);
         group++)
        for (int k = 0; k < group->own.count && !group->has_matrix &&
                        only->borrowed.count < LIMIT_GROUP_ARRAYS;
             k++)
            if (array_has_stem(group->own.items[k], STEM_ERROR) ||
                array_has_stem(group->own.items[k], STEM_BHAT))
                array_list_add(&only->borrowed, group->own.items[k]);
    for (int scope = 0; scope < variables->scope_count; scope++) {
        free(grouping.scopes[scope].constants);
        free((void *)grouping.scopes[scope].arrays.items);
        free((void *)grouping.scopes[scope].loose.items);
    }
    free(grouping.scopes);
    add_formulas(out, reader, stages);
    if (out->count)
        qsort(out->items, (size_t)out->count, sizeof(Group), compare_groups);
}

void groups_clear(Groups *groups) {
    for (int k = 0; k < groups->count; k++) {
        free(groups->items[k].constants);
        free((void *)groups->items[k].own.items);
        free((void *)groups->items[k].borrowed.items);
    }
    free(groups->items);
    arrays_free(&groups->all);
    *groups = (Groups){0};
}

/* The name under which it is registered, or its tag, or the name of its scope. A getter has its
   class's. */
char *group_name(const Group *group, const Reader *reader) {
    const NamedArray *matrix = group->own.items[0];
    const Variables *variables = &reader->variables;
    for (int k = group->own.count - 1; k >= 0; k--)
        matrix = is_anchor(group->own.items[k]) ? group->own.items[k] : matrix;
    const Scope *own = &variables->scopes[group->scope];
    for (int k = 0;
         k < group->own.count && (!own->label || group->to.line < INT_MAX || group->from.line); k++)
        if (group->own.items[k]->member_count &&
            variables->items[group->own.items[k]->members[0]].label)
            return memory_string(variables->items[group->own.items[k]->members[0]].label->text);
    const char *owner = matrix->member_count ? variables->items[matrix->members[0]].owner : NULL;
    if (group->tagged)
        return memory_string(owner ? owner
                             : *matrix->meaning.tag && matrix->meaning.number < 0
                                 ? matrix->meaning.tag
                                 : matrix->name);
    for (int scope = group->scope; scope > 0; scope = variables->scopes[scope].parent) {
        const Token *label = variables->scopes[scope].label;
        int parent = variables->scopes[scope].parent;
        bool generic = label && (word_in(label->text, "__init__ step getA apply init list") ||
                                 (variables->scopes[scope].kind == SCOPE_LIST &&
                                  label == variables->scopes[scope].start));
        if (label && !(generic && parent > 0))
            return memory_string(label->text);
    }
    return NULL;
}
