/* Blocks that have the names of a tableau file. Those of ADI, GARK and splitting methods always
   must. */
#include <math.h>

#include "read/role/role.h"

static bool is_block(const NamedArray *array) {
    return array->keyed || (array->meaning.standard && array->meaning.key.stem <= STEM_ALPHA &&
                            array->source == SOURCE_VARIABLE);
}

static const NamedArray *find(const Group *group, Stem stem, char part) {
    for (int k = 0; k < group->own.count; k++) {
        const NamedArray *array = group->own.items[k];
        if (is_block(array) && array->meaning.key.stem == stem && array->meaning.key.part == part)
            return array;
    }
    return NULL;
}

/* Whether typed text has only whole blocks with the names of some structure. */
static bool is_tableau_file(const Group *group) {
    int blocks = 0;
    for (int k = 0; k < group->own.count; k++) {
        const NamedArray *array = group->own.items[k];
        Key key = array->meaning.key;
        bool small_a = strcmp(array->name, "a") == 0 && !array->value.nested &&
                       find(group, STEM_A, 0) && group->own.count > 2;
        if (array->source == SOURCE_NUMBERED && array->meaning.has_stem &&
            array->meaning.key.stem <= STEM_ERROR && !array->meaning.foreign)
            return false;
        if (!array->keyed)
            continue;
        if (key.stem > STEM_ALPHA ||
            (key.part && (key.stem != STEM_A || strchr("t~^", key.part))) || array->value.raw ||
            small_a || (key.stem == STEM_B && array_is_matrix(array)))
            return false;
        blocks++;
    }
    return blocks > 0 &&
           (find(group, STEM_B, 0) || !find(group, STEM_A, 0) || !find(group, STEM_ALPHA, 0));
}

bool keys_suffice(const Reader *reader, const Group *group) {
    const Family *family = reader->draft.structure_at.line ? reader->draft.tableau->family : NULL;
    const NamedArray *implicit = find(group, STEM_A, 'I'), *explicit = find(group, STEM_A, 'E'),
                     *alpha = find(group, STEM_ALPHA, 0);
    if (group->chain >= 0)
        return false;
    if (group->partitioned || (family && family != &FAMILY_RK && family != &FAMILY_ARK) ||
        find(group, STEM_A, 'D'))
        return true;
    if (implicit || explicit) {
        bool letters = implicit && explicit &&
                       strlen(strrchr(implicit->name, '_') ? strrchr(implicit->name, '_') + 1
                                                           : implicit->name) == 2;
        return !family && (reader->dialect == DIALECT_PLAIN
                               ? is_tableau_file(group)
                               : letters && !find(group, STEM_B, 'E') &&
                                     (find(group, STEM_B, 0) || find(group, STEM_B, 'I')));
    }
    if (reader_in_program(reader))
        return (alpha && group->own.count == 1 && array_is_matrix(alpha)) ||
               group->own.items[0]->keyed;
    return is_tableau_file(group);
}

/* A paper may give the only b and c the mark of one matrix, as in b^I. */
static Key without_needless_part(Reader *reader, const Group *group, Key key) {
    int count = 0;
    for (int k = 0; k < group->own.count; k++)
        count += is_block(group->own.items[k]) && group->own.items[k]->meaning.key.stem == key.stem;
    if (key.stem != STEM_A && count == 1 && key.part && find(group, STEM_A, key.part) &&
        (reader->dialect & ANY_DOCUMENT))
        key.part = 0;
    return key;
}

static void check_sums(Reader *reader) {
    Draft *draft = &reader->draft;
    const DraftBlock *A = draft_plain(draft, STEM_A), *b = draft_plain(draft, STEM_B),
                     *c = draft_plain(draft, STEM_C);
    if (draft->structure_at.line || !A || !b)
        return;
    if (c && !draft_are_row_sums(draft, c, A) && draft_are_row_sums(draft, b, A))
        draft_guess(draft, b->at,
                    "b taken as the weights, though it is b, not c, that holds the row sums");
    for (Stem stem = STEM_B;
         stem <= STEM_BHAT && (draft->tableau->butcher_array || (reader->dialect & ANY_DOCUMENT));
         stem++) {
        const DraftBlock *row = draft_plain(draft, stem);
        if (row && fabs(draft_row_sum(draft, &row->grid, 0) - 0.5) < 1e-6)
            draft_guess(
                draft, row->at,
                "%s taken as Runge-Kutta weights, though its sum is 1/2, as in a Nyström method",
                key_name(row->key).text);
    }
}

/* Beside a whole matrix, a constant such as a21 is only a name for one of its entries. */
static bool has_whole_matrix(const Group *group) {
    for (int k = 0; k < group->own.count; k++)
        if (is_block(group->own.items[k]) && array_has_stem(group->own.items[k], STEM_A))
            return true;
    return false;
}

bool keys_assign(Reader *reader, const Group *group) {
    int base = 1;
    bool whole = has_whole_matrix(group);
    for (int k = 0; k < group->own.count; k++)
        if (is_block(group->own.items[k]) && group->own.items[k]->value.raw &&
            grid_uses_index_zero(group->own.items[k]->value.grid,
                                 group->own.items[k]->value.nested))
            base = 0;
    for (int k = 0; k < group->own.count; k++) {
        NamedArray *array = group->own.items[k];
        const Value *value = &array->value;
        bool numbered = array->source == SOURCE_NUMBERED && array->meaning.standard &&
                        array->meaning.key.stem <= STEM_C && !group->partitioned &&
                        value->nested == (array->meaning.key.stem == STEM_A) &&
                        !find(group, array->meaning.key.stem, array->meaning.key.part) &&
                        !(value->nested && !array->meaning.key.part && whole);
        if ((!is_block(array) && !numbered) ||
            (value->blank && reader_in_program(reader) && value->cause))
            continue;
        if (value->cause && array->meaning.key.stem == STEM_C && !array->keyed)
            continue;
        if (value->cause)
            return value_report(reader, value);
        CellGrid grid = {0};
        grid_copy(&grid, value->grid, value->raw && value->nested ? base : 0,
                  value->raw ? base : 0);
        if (stem_is_vector(array->meaning.key.stem) && grid_width(&grid) <= 1)
            grid_reshape(&grid, 0);
        DraftBlock *block =
            draft_add(&reader->draft, without_needless_part(reader, group, array->meaning.key),
                      &grid, array->at, reader->error);
        if (!block)
            return false;
        block->listed = value->raw;
        block->padded = array->padded;
        block->zeroed = value->raw && reader_in_program(reader);
        if (value->raw)
            draft_note(&reader->draft, "entry by entry, counted from %d", base);
        roles_use(reader, array);
    }
    check_sums(reader);
    return true;
}
