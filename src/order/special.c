#include "order/special.h"

const SpecialNames SPECIAL_NAMES[SPECIAL_COUNT] = {
    [SPECIAL_W] = {"w-order", "w_order", "W order", "with any matrix for J"},
    [SPECIAL_SEPARABLE] = {"separable-order", "separable_order", "Separable", "on y'' = f(y)"},
    [SPECIAL_DAE] = {"dae-order", "dae_order", "DAE order", "on DAEs of index 1"}};

bool special_view(Tableau *view, const char **cause, const Tableau *tableau, SpecialKind kind) {
    const SpecialOrder *special = &tableau->family->special_orders[kind];
    bool numeric = ring_kind(tableau->ring) < RING_SYMBOLIC;
    const char *why_not = special->why_not && numeric ? special->why_not(tableau) : NULL;
    *cause = why_not && *why_not ? why_not : NULL;
    *view = *tableau;
    view->family = special->family;
    return special->family && !why_not;
}

void special_analyse(SpecialResult *result, const Tableau *tableau, SpecialKind kind, int jobs) {
    Tableau view;
    *result = (SpecialResult){0};
    result->applies = special_view(&view, &result->cause, tableau, kind) &&
                      order_analyse(&result->order, &view, jobs, &(Error){0});
    if (result->applies && view.family->exchanged) {
        view.family = view.family->exchanged;
        result->exchanged = order_up_to(&view, LIMIT_VERTICES, false, false, NULL);
    }
}
