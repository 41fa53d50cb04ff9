/* Arrays whose indices are part of the names: a21, a3_1, b1110, or the rows a2, a3 and a4. */
#include <ctype.h>
#include <stdlib.h>

#include "read/group/array.h"

enum { FAMILY_SIZE = 48 };

/* A name without its last digits. `digits[1]` is empty unless an underscore separates two
   numbers. */
typedef struct {
    char family[FAMILY_SIZE];
    char digits[2][5];
    int item; /* a variable, or a place in a list of arrays */
} NumberedName;

static const char *digits_before(const char *name, const char *end) {
    while (end > name && isdigit((unsigned char)end[-1]))
        end--;
    return end;
}

/* The digits may be followed by a word, as in b1hat. In E1_06 the first number belongs to the
   family, which only the other members can show; a padded second number is taken as the sign of
   that. */
static bool split_name(NumberedName *out, const char *name, const char *owner, int item) {
    const char *end = name + strlen(name);
    while (end > name && !isdigit((unsigned char)end[-1]))
        end--;
    const char *last = digits_before(name, end),
               *first = last > name && last[-1] == '_' ? digits_before(name, last - 1) : last;
    bool two = last - first > 1 && last - first <= 4 && first > name &&
               !(last - first == 2 && end - last == 2 && strchr("Ee", first[-1]));
    first = two ? first : last;
    if (last == end || first == name || end - last > 4 || strlen(end) > 6 ||
        (strchr(end, '_') && first - name > 2) || /* the method's name, as in rk45_b */
        strlen(name) + (owner ? strlen(owner) : 0) + 2 >= FAMILY_SIZE)
        return false;
    *out = (NumberedName){.item = item};
    snprintf(out->family, FAMILY_SIZE, "%.*s%s.%s", (int)(first - name), name, end,
             owner ? owner : "");
    memcpy(out->digits[0], first, (size_t)(two ? last - 1 - first : end - first));
    memcpy(out->digits[1], last, two ? (size_t)(end - last) : 0);
    return true;
}

static int compare_names(const void *first, const void *second) {
    const NumberedName *x = first, *y = second;
    int order = strcmp(x->family, y->family);
    return order ? order : x->item - y->item;
}

static int number_in(const char *digits, size_t length) {
    int number = 0;
    for (size_t i = 0; i < length && digits[i]; i++)
        number = 10 * number + digits[i] - '0';
    return number;
}

/* Whether the numbers of two digits are single indices. They are if they continue shorter ones
   without a large gap, as b9, b10 and b12 do, but not a2, a3 and a21. */
static bool counts_beyond_nine(const NumberedName *names, int count) {
    int highest = 0, short_ones = 0;
    for (const NumberedName *name = names; name < names + count; name++) {
        if (*name->digits[1] || strlen(name->digits[0]) > 2)
            return false;
        highest = FLINT_MAX(highest, number_in(name->digits[0], 2));
        short_ones += strlen(name->digits[0]) == 1 ||
                      (name->digits[0][0] == '0' && !strchr("aA", *name->family));
    }
    return short_ones && highest <= 2 * count + 8;
}

/* Of two digits, one is the row. Of three or four, the first two are. Returns the rank. */
static int read_indices(int index[2], const NumberedName *name, bool vector) {
    const char *digits = name->digits[0];
    size_t length = strlen(digits), row = length > 2 ? 2 : 1;
    bool joined = !*name->digits[1] && length > 1 && !vector;
    index[0] = joined || *name->digits[1] ? number_in(digits, joined ? row : length) : 0;
    index[1] = number_in(*name->digits[1] ? name->digits[1] : digits + (joined ? row : 0), 4);
    return joined || *name->digits[1] ? 2 : 1;
}

static NamedArray *start_family(ArrayList *all, Reader *reader, const NumberedName *name,
                                Position at, int scope, bool matrix) {
    char text[FAMILY_SIZE];
    snprintf(text, sizeof text, "%s", name->family);
    char *owner = strchr(text, '.');
    *owner++ = '\0';
    if (owner > text + 2 && owner[-2] == '_')
        owner[-2] = '\0';
    NamedArray *array =
        array_new(all, text, *owner && reader_in_program(reader) ? owner : NULL, at, scope);
    value_set_array(&array->value, reader, reader->text.first);
    array->source = SOURCE_NUMBERED;
    array->value.nested = matrix;
    array->value.raw = array->padded = true;
    return array;
}

/* A name that comes again starts another method, unless only a few do: those are corrections. */
static bool starts_again(const NumberedName *name, const NumberedName *end, const Variable *items,
                         const NamedArray *array, bool vector) {
    int repeats = 0, index[2];
    for (const NumberedName *next = name; next < end && next < name + 2; next++) {
        read_indices(index, next, vector);
        repeats += grid_cell(array->value.grid, index[0], index[1]).expression != EXPR_NONE;
    }
    return repeats == 2 || (repeats == 1 && name->item > name[-1].item + 1 &&
                            items[name->item].at.line > items[name[-1].item].at.line + 1);
}

static void join_family(ArrayList *out, ArrayList *all, Reader *reader, const NumberedName *names,
                        int count) {
    Variable *items = reader->variables.items;
    bool vector = counts_beyond_nine(names, count);
    NamedArray *arrays[2] = {NULL, NULL};
    for (const NumberedName *name = names; name < names + count; name++) {
        Variable *constant = &items[name->item];
        int index[2], rank = read_indices(index, name, vector);
        NamedArray **array = &arrays[rank - 1];
        if (index[0] > LIMIT_LAYOUT_STAGES + 35 || index[1] > LIMIT_LAYOUT_STAGES + 35)
            continue;
        bool taken =
            *array && grid_cell((*array)->value.grid, index[0], index[1]).expression != EXPR_NONE;
        if (!*array || (taken && starts_again(name, names + count, items, *array, vector))) {
            array_list_add(out, *array = start_family(all, reader, name, constant->at,
                                                      constant->scope, rank == 2));
            taken = false;
        }
        constant->in_family = true;
        Entry *cell = grid_place((*array)->value.grid, index[0], index[1]);
        if (taken && cell->expression != constant->value.number.expression)
            constant->overwritten = cell->at;
        *cell = constant->value.kind == VALUE_NUMBER ? constant->value.number : *cell;
        value_inherit_cause(&(*array)->value, &constant->value);
        doubts_merge(&(*array)->doubts, &constant->doubts);
        *APPEND((*array)->members, (*array)->member_count) = name->item;
    }
}

void numbered_join_constants(ArrayList *out, ArrayList *all, Reader *reader, const int *constants,
                             int count) {
    NumberedName *names = NEW(NumberedName, count + 1);
    const Variable *items = reader->variables.items;
    int length = 0;
    for (int k = 0; k < count; k++)
        length += split_name(&names[length], items[constants[k]].name->text,
                             items[constants[k]].owner, constants[k]);
    qsort(names, (size_t)length, sizeof *names, compare_names);
    for (int first = 0, end; first < length; first = end) {
        int numbers = 0, helpers = 0;
        for (end = first; end < length && strcmp(names[end].family, names[first].family) == 0;
             end++) {
            numbers += items[names[end].item].value.kind == VALUE_NUMBER;
            helpers += items[names[end].item].helper;
        }
        bool entries = strlen(names[first].digits[0]) > 1 && strchr("aA", *names[first].family) &&
                       names[first].family[1] == '.';
        int before = out->count;
        NameMeaning meaning;
        name_meaning(&meaning, items[names[first].item].name->text, NULL);
        if ((numbers || entries) && (meaning.has_stem || helpers < end - first))
            join_family(out, all, reader, names + first, end - first);
        for (int k = before; k < out->count; k++)
            out->items[k]->helper = helpers == end - first;
    }
    free(names);
}

static int row_length(const NamedArray *row) {
    const Value *value = &row->value;
    return (int)grid_size(value->grid) - (value->raw && !grid_uses_index_zero(value->grid, false));
}

/* Rows grow by one entry from each number to the next. Rows of one length must be named as a
   matrix. */
static bool are_rows(const NumberedName *names, int count, NamedArray *const *arrays) {
    const NamedArray *first = arrays[names->item];
    int number = number_in(names->digits[0], 4), length = row_length(first);
    bool growing = abs(number - length) <= 1, level = count >= length - 1 && count > 1,
         matrix = array_has_stem(first, STEM_A);
    for (int k = 1; k < count; k++) {
        int step = number_in(names[k].digits[0], 4) - number;
        growing &= step == k && row_length(arrays[names[k].item]) == length + step;
        level &= step == k && row_length(arrays[names[k].item]) == length;
    }
    return (growing && (count > 1 || matrix)) || (level && matrix);
}

/* The first row may be one constant, a2 or a21, which has been taken for an array of its own. */
static void add_first_row(NamedArray *matrix, ArrayList *list) {
    for (int k = 0; k < list->count; k++) {
        NamedArray *other = list->items[k];
        if (other && other->source == SOURCE_NUMBERED && other->member_count == 1 &&
            strcmp(other->name, matrix->name) == 0 && other->scope == matrix->scope &&
            !grid_row_length(matrix->value.grid, 0)) {
            *grid_place(matrix->value.grid, 0, 0) = array_first_entry(other);
            *APPEND(matrix->members, matrix->member_count) = other->members[0];
            list->items[k] = NULL;
        }
    }
}

static NamedArray *join_rows(ArrayList *list, ArrayList *all, Reader *reader,
                             const NumberedName *names, int count) {
    const NamedArray *first = list->items[names->item];
    NamedArray *matrix = start_family(all, reader, names, first->at, first->scope, true);
    bool level = count > 1 && row_length(first) == row_length(list->items[names[1].item]);
    matrix->value.raw = matrix->padded = false;
    for (int k = 0; k < count; k++) {
        NamedArray *row = list->items[names[k].item];
        CellGrid cells = {0};
        grid_copy(&cells, row->value.grid, 0,
                  row->value.raw && !grid_uses_index_zero(row->value.grid, false));
        grid_reshape(&cells, 0);
        for (int j = 0; j < cells.rows[0].count; j++)
            *grid_place(matrix->value.grid, level ? k : row_length(row) - 1, j) =
                cells.rows[0].cells[j];
        grid_clear(&cells);
        value_inherit_cause(&matrix->value, &row->value);
        doubts_merge(&matrix->doubts, &row->doubts);
        *APPEND(matrix->members, matrix->member_count) = row->members[0];
        list->items[names[k].item] = NULL;
    }
    if (list->count <= LIMIT_GROUP_ARRAYS)
        add_first_row(matrix, list);
    return matrix;
}

void numbered_join_rows(ArrayList *list, ArrayList *all, Reader *reader) {
    NumberedName *names = NEW(NumberedName, list->count + 1);
    int length = 0, kept = 0;
    bool whole = false;
    for (int k = 0; k < list->count; k++) {
        const NamedArray *array = list->items[k];
        whole |= array_is_matrix(array) && array_has_stem(array, STEM_A) &&
                 array->source == SOURCE_VARIABLE;
        if (array->source == SOURCE_VARIABLE && array->value.kind == VALUE_ARRAY &&
            !array_is_matrix(array) && !array->keyed && row_length(array) > 0 &&
            split_name(&names[length], array->name, NULL, k))
            length += !*names[length].digits[1];
    }
    qsort(names, (size_t)length, sizeof *names, compare_names);
    for (int first = 0, end; first < length && !whole; first = end) {
        for (end = first + 1;
             end < length && strcmp(names[end].family, names[first].family) == 0 &&
             number_in(names[end].digits[0], 4) > number_in(names[end - 1].digits[0], 4);)
            end++;
        if (are_rows(names + first, end - first, list->items)) {
            NamedArray *matrix = join_rows(list, all, reader, names + first, end - first);
            list->items[names[first].item] = matrix;
        }
    }
    for (int k = 0; k < list->count; k++)
        if (list->items[k])
            list->items[kept++] = list->items[k];
    list->count = kept;
    free(names);
}
