#include "read/group/array.h"
#include "read/named.h"

#include <stdlib.h>

bool array_is_matrix(const NamedArray *array) {
    const Value *value = &array->value;
    return value->kind == VALUE_ARRAY &&
           (value->raw ? value->nested
                       : value->grid->count > 1 &&
                             (grid_width(value->grid) > 1 || array_has_stem(array, STEM_A)));
}

bool array_may_be_matrix(const NamedArray *array) {
    if (array->meaning.extra || (array->meaning.foreign && strlen(array->name) > 1) ||
        array->meaning.diagonal || array->value.kind != VALUE_ARRAY)
        return false;
    return array_is_matrix(array)
               ? !array->meaning.has_stem ||
                     !(array->meaning.spelt && stem_is_vector(array->meaning.key.stem))
               : (array_has_stem(array, STEM_A) ||
                  (array_has_stem(array, STEM_BETA) && array->value.nested)) &&
                     (array->source == SOURCE_VARIABLE || array->value.nested);
}

Entry array_first_entry(const NamedArray *array) {
    const CellGrid *grid = array->value.kind == VALUE_ARRAY ? array->value.grid : &(CellGrid){0};
    for (int i = 0; i < grid->count; i++)
        for (int j = 0; j < grid->rows[i].count; j++)
            if (!is_zero_cell(grid->rows[i].cells[j]))
                return grid->rows[i].cells[j];
    return left_out();
}

bool array_is_excerpt(const NamedArray *array, const Reader *reader) {
    const Scope *scope = &reader->variables.scopes[array->scope];
    return !*array->name && scope->kind == SCOPE_LIST && value_has_entries(&array->value) &&
           position_compare(array_first_entry(array).at, scope->start->at) < 0;
}

NamedArray *array_new(ArrayList *all, const char *name, const char *owner, Position at, int scope) {
    NamedArray *array = NEW(NamedArray, 1);
    *array = (NamedArray){.name = memory_string(name), .at = at, .scope = scope};
    name_meaning(&array->meaning, name, owner);
    array_list_add(all, array);
    return array;
}

/* In least_error_b, the prefix is the method's name, and its words say nothing of the block. */
static void ignore_prefix(NameMeaning *meaning, const Token *name) {
    Key key;
    NameTarget target = target_named(name);
    if (!target_block(&key, &target, true) || key.stem > STEM_ALPHA)
        return;
    meaning->key = key;
    meaning->half = key.part;
    meaning->has_stem = meaning->standard = true;
    meaning->spelt = meaning->marked = meaning->diagonal = meaning->extra = meaning->foreign =
        false;
}

NamedArray *array_of_variable(ArrayList *all, const Reader *reader, int index) {
    const Variable *variable = &reader->variables.items[index];
    const Token *name = variable->written ? variable->written : variable->name;
    NamedArray *array =
        array_new(all, name ? name->text : "", reader_in_program(reader) ? variable->owner : NULL,
                  variable->at, variable->scope);
    const char *suffix = reader->stated && reader->emitted
                             ? named_suffix(&(Key){0}, reader->stated, array->name)
                             : NULL;
    array->value = variable->value;
    array->doubts = variable->doubts;
    array->padded = variable->padded || variable->value.raw;
    array->keyed = variable->keyed;
    if (variable->keyed)
        array->meaning = (NameMeaning){
            variable->key, true, true, .spelt = array->meaning.spelt, .half = variable->key.part,
            .number = -1};
    else if (suffix)
        name_meaning(&array->meaning, suffix, NULL);
    else if (reader->emitted && name)
        ignore_prefix(&array->meaning, name);
    *APPEND(array->members, array->member_count) = index;
    return array;
}

void arrays_free(ArrayList *all) {
    for (int k = 0; k < all->count; k++) {
        free((void *)all->items[k]->name);
        free(all->items[k]->members);
        free(all->items[k]);
    }
    free((void *)all->items);
    *all = (ArrayList){0};
}
