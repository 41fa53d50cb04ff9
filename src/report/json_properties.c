#include "report/json_properties.h"

#include <stdlib.h>
#include <string.h>

#include "property/analysis.h"
#include "property/base_method.h"
#include "property/coefficients.h"
#include "property/cost.h"
#include "report/json_value.h"

static json_t *json_measurement(const Measurement *found, PropertyKind kind) {
    if (kind == PROPERTY_IS_FIGURE || !wide_is_finite(found->value))
        return json_wide(found->value);
    return kind == PROPERTY_IS_FLAG ? json_boolean(wide_is_positive(found->value))
                                    : json_integer((json_int_t)wide_get_d(found->value));
}

/* The object that holds a key such as "pair.B", which is made if need be; moves the key to "B". */
static json_t *object_for(json_t *object, const char **key) {
    const char *dot = strchr(*key, '.');
    if (!dot)
        return object;
    char *name = string_printf("%.*s", (int)(dot - *key), *key);
    if (!json_object_get(object, name))
        json_object_set_new(object, name, json_object());
    object = json_object_get(object, name);
    free(name);
    *key = dot + 1;
    return object;
}

static json_t *add_entries(json_t *object, Analysis *analysis, bool further) {
    for (const Property *const *entry = PROPERTIES; *entry; entry++) {
        ReportLine line = analysis_line(analysis, *entry);
        const char *key = (*entry)->key;
        if (!line || !key || line_needs_all(line) != further)
            continue;
        const Measurement *found = analysis_measure(analysis, *entry);
        if (further && found->state == VALUE_NOT_APPLICABLE)
            continue;
        json_t *holder = object_for(object, &key);
        if (!further || found->state != VALUE_UNKNOWN)
            json_object_set_new(holder, key, json_measurement(found, (*entry)->kind));
    }
    return object;
}

static json_t *json_stage(const Method *method, int stage) {
    StageName name = stage_name(method, stage);
    return json_pack("{s:i,s:i}", "partition", name.partition, "stage", name.stage);
}

static json_t *json_stages(const Method *method, const int *stages, int count) {
    json_t *array = json_array();
    for (int k = 0; k < count; k++)
        json_array_append_new(array, json_stage(method, stages[k]));
    return array;
}

static void add_stage_lists(json_t *object, Analysis *analysis) {
    const Method *method = analysis->method;
    const StageOrdering *ordering = method ? analysis_ordering(analysis) : &(StageOrdering){0};
    int solution = method ? stages_find_solution(method) : -1;
    json_object_set_new(object, "solution_stage",
                        solution >= 0 ? json_stage(method, solution) : json_null());
    json_object_set_new(object, "solve_order",
                        analysis_holds(analysis, &PROPERTY_IMIM)
                            ? json_stages(method, ordering->sequence, ordering->stages)
                            : json_null());
    json_t *groups = json_array();
    for (int group = 0; group < ordering->groups; group++)
        if (stage_group_size(ordering, group) > 1)
            json_array_append_new(groups,
                                  json_stages(method, ordering->sequence + ordering->start[group],
                                              stage_group_size(ordering, group)));
    json_object_set_new(object, "coupled_stages", groups);
}

static json_t *json_base(Analysis *base) {
    json_t *object = json_pack("{s:s,s:s}", "block", base->block, "class",
                               method_class_name(method_classify(base->method)));
    add_entries(object, base, false);
    json_object_set_new(
        object, "order_decided",
        json_boolean(analysis_measure(base, &PROPERTY_ORDER)->state == VALUE_KNOWN));
    json_t *undecided = json_array();
    for (const Property *const *entry = PROPERTIES; *entry; entry++)
        if ((*entry)->kind == PROPERTY_IS_DEGREE && (*entry)->base_line == LINE_BASE_METHOD &&
            analysis_measure(base, *entry)->state == VALUE_AT_LEAST)
            json_array_append_new(undecided, json_string((*entry)->key));
    json_object_set_new(object, "undecided", undecided);
    return object;
}

void json_add_properties(json_t *object, Analysis *analysis) {
    add_entries(object, analysis, false);
    add_stage_lists(object, analysis);
    json_t *bases = json_array();
    for (int k = 0; k < analysis->base_count; k++)
        json_array_append_new(bases, json_base(analysis->bases[k]));
    json_object_set_new(object, "base_methods", bases);
}

static json_t *json_norms(Analysis *analysis, const Order *order, bool embedded) {
    static const char *const KEYS[] = {"total", "base", "coupling", "distinct"};
    json_t *array = json_array();
    for (int beyond = 1; beyond <= 2; beyond++) {
        ErrorNorm norm = analysis_error_norm(analysis, embedded, beyond);
        const WideFloat parts[] = {norm.total, norm.base, norm.coupling, norm.distinct};
        json_t *item = json_pack("{s:i}", "order", order->order + beyond);
        for (int k = 0; k < COUNT_OF(KEYS); k++)
            if (!wide_is_nan(parts[k]))
                json_object_set_new(item, KEYS[k], json_wide(parts[k]));
        json_array_append_new(array, item);
    }
    return array;
}

json_t *json_qualities(Analysis *analysis) {
    const OrderResult *orders = analysis_order(analysis);
    Text largest = {0};
    int entry = largest_entry(analysis->tableau);
    if (entry >= 0)
        tableau_print_entry_name(&largest, analysis->tableau, entry);
    json_t *object = json_pack("{s:s?,s:o}", "largest_entry", largest.bytes, "error_norms",
                               json_norms(analysis, &orders->main, false));
    text_clear(&largest);
    if (orders->has_embedded)
        json_object_set_new(object, "embedded_error_norms",
                            json_norms(analysis, &orders->embedded, true));
    add_entries(object, analysis, true);
    if (!analysis->method)
        return object;
    int *unused, count = stages_unused(&unused, analysis->method);
    json_object_set_new(object, "unused_stages", json_stages(analysis->method, unused, count));
    free(unused);
    json_t *bases = json_array();
    for (int k = 0; k < analysis->base_count; k++)
        json_array_append_new(bases,
                              add_entries(json_pack("{s:s}", "block", analysis->bases[k]->block),
                                          analysis->bases[k], true));
    json_object_set_new(object, "base_methods", bases);
    return object;
}
