/* The assembled method in JSON, with numbers as decimal strings. */
#include "emit/formats.h"
#include "emit/tableau_file.h"
#include "report/json_value.h"

enum { LEAST_DIGITS = 60 }; /* of each number; more if the table itself has more */

static json_t *json_number(const Listing *listing, const Number *x) {
    const Tableau *tableau = listing->tableau;
    int digits = rounding_digits(&tableau->rounding);
    digits = FLINT_MAX(digits, LEAST_DIGITS);
    Text text = {0};
    if (number_is_zero(x, tableau->ring))
        text_printf(&text, "0.%0*d", digits, 0);
    else
        number_print_decimal(&text, x, digits, tableau->ring);
    return json_take_text(&text);
}

static json_t *json_row(const Listing *listing, const Number *values, int count) {
    json_t *row = json_array();
    for (int k = 0; k < count; k++)
        json_array_append_new(row, json_number(listing, &values[k]));
    return row;
}

static json_t *json_block_row(const Listing *listing, int q) {
    json_t *blocks = json_array();
    for (int m = 0; m < listing->method->count; m++) {
        const Matrix *matrix = method_block(listing->method, q, m);
        json_t *block = json_array();
        for (int i = 0; i < matrix->rows; i++)
            json_array_append_new(block,
                                  json_row(listing, matrix_at(matrix, i, 0), matrix->columns));
        json_array_append_new(blocks, block);
    }
    return blocks;
}

static void append_under(json_t *object, const char *key, json_t *value) {
    if (!json_object_get(object, key))
        json_object_set_new(object, key, json_array());
    json_array_append_new(json_object_get(object, key), value);
}

static void add_verdict(json_t *object, const Listing *listing) {
    const CheckResult *result = listing->result;
    json_object_set_new(object, "name", json_text(listing->name));
    json_object_set_new(object, "order", json_integer(listing->order));
    if (listing->embedded_order >= 0)
        json_object_set_new(object, "embedded_order", json_integer(listing->embedded_order));
    for (int k = 0; k < result->claim_count; k++)
        if (!result->claims[k].verdict.holds)
            append_under(object, "failed_claims", json_text(result->claims[k].statement));
    /* Padded with zeros, the digits of a rounded table do not show its accuracy. A tolerance within
       five digits of the last is left out, because the rounding of the output could exceed it. */
    if (wide_gt(listing->tolerance, wide_pow10(5 - LEAST_DIGITS))) {
        Text text = {0};
        write_tolerance(&text, listing->tolerance);
        json_object_set_new(object, "tolerance", json_take_text(&text));
    }
}

/* A method with no GARK form is given by its own blocks. */
static void write_own_blocks(Text *out, const Listing *listing) {
    json_t *object = json_object(), *blocks = json_object();
    add_verdict(object, listing);
    json_object_set_new(object, "structure", json_string(listing->tableau->family->name));
    for (const ListedArray *array = listing->arrays; array < listing->arrays + listing->real_count;
         array++) {
        const Matrix *values = &array->values;
        for (int i = 0; i < values->rows && !array->is_vector; i++)
            append_under(blocks, array->name,
                         json_row(listing, matrix_at(values, i, 0), values->columns));
        if (array->is_vector)
            json_object_set_new(blocks, array->name,
                                json_row(listing, values->entries, values->columns));
    }
    json_object_set_new(object, "blocks", blocks);
    json_write_line(out, object);
}

bool emit_json(Text *out, const Listing *listing, Error *error) {
    if (!listing->method) {
        write_own_blocks(out, listing);
        return true;
    }
    if (!listing_can_assemble(listing, error))
        return false;
    const Method *method = listing->method;
    json_t *object = json_object();
    add_verdict(object, listing);
    if (method->nonstiff)
        json_object_set_new(object, "nonstiff", json_true());
    for (int q = 0; q < method->count; q++) {
        const Partition *partition = &method->partitions[q];
        append_under(object, "A", json_block_row(listing, q));
        append_under(object, "b", json_row(listing, partition->b, partition->stages));
        if (partition->bhat)
            append_under(object, "bhat", json_row(listing, partition->bhat, partition->stages));
        append_under(object, "c", json_row(listing, partition->c, partition->stages));
    }
    json_write_line(out, object);
    return true;
}
