/* A method whose stages are built by calls, such as axpy(y, h/2, k), cannot be read. It must still
   be listed, so that a verdict on a file does not seem to cover it. */
#include <stdlib.h>

#include "read/methods.h"
#include "read/syntax/vocabulary.h"

typedef struct {
    const FormCall *first; /* that is given a multiple of the step size */
    int points;
    bool excluded; /* it was read as a method, or it steps with a table, as in axpy(y, h*b[i], k) */
} RoutineCalls;

enum { ENOUGH_POINTS = 2 };

/* Any routine may pass the step size on. It counts as a factor only for a function that adds. */
static void weigh_call(RoutineCalls *routine, const Forms *forms, const FormCall *call,
                       bool in_loop) {
    bool adds = name_has_word(call->callee->text, "add axpy daxpy saxpy waxpy axpby aypx sum");
    for (int k = 0; k < call->count && call->count > 1; k++) {
        const FormSum *argument = &forms->arguments[call->first + k];
        const Term *term = ADVANCE(forms->terms, argument->first);
        int step = -1;
        for (int i = 0; argument->count == 1 && i < FLINT_MIN(term->degree, 2); i++)
            step = term->atoms[i].name && name_is_step(term->atoms[i].name) ? i : step;
        if (step < 0 || (argument->name && !adds))
            continue;
        routine->excluded |= term->degree == 2 && term->atoms[!step].name &&
                             name_suggests_block(term->atoms[!step].name) && in_loop;
        routine->points += adds ? ENOUGH_POINTS : 1;
        routine->first = routine->first ? routine->first : call;
        return;
    }
}

void drafts_list_hidden(MethodDrafts *drafts) {
    const Forms *forms = &drafts->reader->forms;
    const Scope *scopes = drafts->reader->variables.scopes;
    int count = drafts->reader->variables.scope_count;
    if (drafts->count == 1) /* such calls are then taken to apply it */
        return;
    RoutineCalls *routines = NEW(RoutineCalls, count);
    for (int k = 0; k < drafts->count; k++)
        routines[drafts->items[k].group ? scopes[drafts->items[k].group->scope].routine : 0]
            .excluded = true;
    for (const FormCall *call = forms->calls; call != ADVANCE(forms->calls, forms->call_count);
         call++)
        if (!name_is_right_side(call->callee->text))
            weigh_call(&routines[scopes[call->scope].routine], forms, call,
                       scopes[call->scope].in_loop);
    for (int k = 0; k < count; k++) {
        if (routines[k].points < ENOUGH_POINTS || routines[k].excluded)
            continue;
        const Token *callee = routines[k].first->callee, *label = scopes[k].label;
        MethodDraft *method = APPEND(drafts->items, drafts->count);
        *method = (MethodDraft){.error = NEW(Error, 1),
                                .name = label ? memory_string(label->text) : NULL,
                                .at = callee->at};
        error_set(method->error, callee->at,
                  "the stages seem to be built by calls such as %.40s, and programs are not "
                  "run; " PROBE_ADVICE,
                  callee->text);
    }
    free(routines);
}
