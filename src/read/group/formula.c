/* Turns a chain of stage formulas into arrays, among which role/ chooses the weights. */
#include <math.h>

#include "read/group/array.h"
#include "read/syntax/vocabulary.h"

static NamedArray *add_array(ArrayList *out, ArrayList *all, Reader *reader, const char *name,
                             const SlopeSum *from, int scope) {
    NamedArray *array = array_new(all, name, NULL, from->at->at, scope);
    value_set_array(&array->value, reader, from->at);
    array->source = SOURCE_STAGES;
    array->padded = true;
    array_list_add(out, array);
    return array;
}

/* A node is known if its time has the same base as the others. Otherwise it is left to the row
   sum. */
static void add_nodes(NamedArray *nodes, Reader *reader, const Stages *stages,
                      const StageChain *chain) {
    const SlopeSum *like = NULL;
    for (int k = 0; k < chain->count && !like; k++)
        if (stages->sums[chain->stages[k]].time_kind == TIME_GIVEN &&
            stages->sums[chain->stages[k]].time.expression != EXPR_ZERO)
            like = &stages->sums[chain->stages[k]];
    for (int k = 0; k <= chain->count && like; k++) {
        SlopeSum stage = {0};
        int call = k ? stages->sums[chain->stages[k - 1]].call : chain->first_call;
        if (call != NO_CALL)
            stages_read_time(&stage, reader, call, like);
        if (stage.time_kind == TIME_GIVEN)
            *grid_place(nodes->value.grid, 0, k) = stage.time;
    }
}

/* The argument of the last stage is the solution of a first-same-as-last method. It counts as that
   only beside another use of the last slope, since any method has a last stage. */
static bool may_be_solution(const Reader *reader, const SlopeSum *stage, const Stages *stages,
                            const int *sums, int count, int last) {
    bool estimate = false, result = false;
    for (const int *k = sums; k != ADVANCE(sums, count); k++) {
        const SlopeSum *sum = &stages->sums[*k];
        estimate |= !sum->fault && !sum->based && !sum->absorbed && sum->row.count == last + 1 &&
                    fabs(row_total(reader->constants, &sum->row)) < 0.5;
        result |= !sum->fault && sum->based && !sum->absorbed && !sum->argument;
    }
    return (estimate && !result && stage->coefficients.count > 1) ||
           (result && stage->coefficients.count > 2 &&
            fabs(row_total(reader->constants, &stage->row) - 1) < NODE_TOLERANCE);
}

static void add_vector(ArrayList *out, ArrayList *all, Reader *reader, const SlopeSum *sum,
                       ArraySource source, int scope) {
    NamedArray *vector = add_array(out, all, reader, sum->name ? sum->name->text : "", sum, scope);
    vector->source = source;
    vector->doubts = sum->doubts;
    grid_add_copy(vector->value.grid, &sum->row);
}

static bool is_stored_in(const SlopeSum *sum, Atom variable) {
    return sum->stored_in &&
           ((variable.name && strcmp(sum->stored_in->text, variable.name) == 0) ||
            (variable.alias && strcmp(sum->stored_in->text, variable.alias) == 0));
}

bool formula_arrays(ArrayList *out, ArrayList *all, Reader *reader, const Stages *stages,
                    int number, const int *sums, int count) {
    const StageChain *chain = &stages->chains[number];
    int sound = 0;
    while (sound < chain->count && !stages->sums[chain->stages[sound]].fault &&
           stages->sums[chain->stages[sound]].time_kind != TIME_WRONG)
        sound++;
    if (!sound)
        return false;
    NamedArray *matrix =
        add_array(out, all, reader, "A", &stages->sums[chain->stages[0]], chain->scope);
    matrix->value.nested = true;
    grid_add_row(matrix->value.grid);
    for (int k = 0; k < sound; k++) {
        grid_add_copy(matrix->value.grid, &stages->sums[chain->stages[k]].row);
        doubts_merge(&matrix->doubts, &stages->sums[chain->stages[k]].doubts);
    }
    StageChain read = *chain;
    read.count = sound;
    add_nodes(add_array(out, all, reader, "c", &stages->sums[chain->stages[0]], chain->scope),
              reader, stages, &read);
    int results = 0;
    const SlopeSum *advancing = NULL;
    for (const int *k = sums; k != ADVANCE(sums, count); k++) {
        const SlopeSum *sum = &stages->sums[*k];
        if (sum->based && !sum->fault && !sum->absorbed && is_stored_in(sum, chain->base) &&
            sum->row.count <= sound + 1)
            advancing = sum;
    }
    for (const int *k = sums; k != ADVANCE(sums, count) && out->count < LIMIT_GROUP_ARRAYS; k++) {
        const SlopeSum *sum = &stages->sums[*k];
        bool whole = fabs(row_total(reader->constants, &sum->row) - 1) < NODE_TOLERANCE,
             complete = sum->row.count == sound + 1;
        if (sum->fault || sum->absorbed || sum->row.count > sound + 1 || sum->row.count < 2 ||
            (sum->argument && sum != advancing))
            continue;
        bool solution =
            sum->based
                ? sum == advancing || whole || complete || (sound > 2 && sum->row.count == sound)
                : whole && complete && !(sum->name && name_is_slope(sum->name->text));
        add_vector(out, all, reader, sum, solution ? SOURCE_RESULT : SOURCE_SUM, chain->scope);
        out->items[out->count - 1]->advances = sum == advancing;
        results += solution;
    }
    const SlopeSum *last = &stages->sums[chain->stages[sound - 1]];
    if (!(advancing && advancing->argument) &&
        may_be_solution(reader, last, stages, sums, count, sound)) {
        add_vector(out, all, reader, last, SOURCE_RESULT, chain->scope);
        out->items[out->count - 1]->meaning.marked = results++ > 0;
    }
    return results > 0;
}
