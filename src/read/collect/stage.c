#include "read/collect/stage.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "read/syntax/vocabulary.h"

enum { NOT_A_SLOPE = -3, UNTRACED = -2, RECENT_CHAINS = 4 };

static const char TIMES[] = "t tn t_n t0 t_0 time told t_old tcur ti x xn x_n x0";

typedef struct {
    Stages *out;
    Reader *reader;
    const Forms *forms;
    int *stage_of; /* for each call, its entry in out->sums, or -1 */
    int *entry_of; /* the same for each recorded sum */
    long budget;
} StageSearch;

static int routine_of(const StageSearch *search, int scope) {
    return search->reader->variables.scopes[scope].routine;
}

static bool same_callee(const FormCall *call, const Token *callee) {
    return strcmp(call->callee->text, callee->text) == 0;
}

static bool same_slot(int x, int y) {
    return x < 0 || y < 0 || x == y;
}

/* Whether the call was given the variable, and so may have written its result there. */
static bool writes_to(const Forms *forms, const FormCall *call, Atom atom) {
    if (call->target && strcmp(call->target->text, atom.name) == 0)
        return same_slot(call->target_slot, atom.slot);
    for (const FormSum *argument = ADVANCE(forms->arguments, call->first);
         argument != ADVANCE(forms->arguments, call->first + call->count); argument++)
        if (argument->name && argument->count <= 1 &&
            strcmp(argument->name->text, atom.name) == 0 &&
            (!argument->count || same_slot(forms->terms[argument->first].atoms[0].slot, atom.slot)))
            return true;
    return false;
}

/* The call of `callee` that gave the atom; or UNTRACED if only its name says that it is a slope. */
static int trace(StageSearch *search, Atom atom, const Token *callee, int routine) {
    const Forms *forms = search->forms;
    if (atom.call != NO_CALL && callee && same_callee(&forms->calls[atom.call], callee))
        return atom.call;
    if (!atom.name || name_is_step(atom.name) ||
        (name_is_counter(atom.name) && !name_is_slope(atom.name)))
        return NOT_A_SLOPE;
    int stop = FLINT_MAX(atom.calls_before - LIMIT_SLOPE_DISTANCE, 0);
    for (int k = atom.calls_before - 1; callee && k >= stop && search->budget-- > 0; k--) {
        const FormCall *call = &forms->calls[k];
        if (routine_of(search, call->scope) < routine)
            break;
        if (routine_of(search, call->scope) == routine && same_callee(call, callee) &&
            writes_to(forms, call, atom))
            return k;
    }
    return name_is_slope(atom.name) ? UNTRACED : NOT_A_SLOPE;
}

/* A term is a slope times the step size. The step is the factor with such a name, or else the one
   that no call gave. A lone factor is a slope only by its name or call, since y is an argument
   too. */
static int slope_of(Atom *slope, const char **step, StageSearch *search, const Term *term,
                    const Token *callee, int routine) {
    if (term->degree == 0)
        return NOT_A_SLOPE;
    const Atom *atoms = term->atoms;
    bool named[2];
    for (int k = 0; k < 2; k++)
        named[k] =
            k < term->degree && ((atoms[k].call != NO_CALL && callee &&
                                  same_callee(&search->forms->calls[atoms[k].call], callee)) ||
                                 (atoms[k].name && name_is_slope(atoms[k].name)));
    if (term->degree == 1) {
        *slope = atoms[0];
        *step = NULL;
        return named[0] ? trace(search, *slope, callee, routine) : NOT_A_SLOPE;
    }
    int which = atoms[0].name && name_is_step(atoms[0].name)   ? 1
                : atoms[1].name && name_is_step(atoms[1].name) ? 0
                                                               : !named[0];
    *slope = atoms[which];
    *step = atoms[!which].name ? atoms[!which].name : "";
    return trace(search, *slope, callee, routine);
}

static double coefficient(const Reader *reader, const Term *term) {
    return term->coefficient.expression == EXPR_NONE
               ? 1
               : constants_estimate(reader->constants, term->coefficient.expression);
}

static Entry entry_of(Reader *reader, const Term *term) {
    Entry entry = term->coefficient;
    if (entry.expression == EXPR_NONE)
        entry.expression =
            expr_literal(reader_pool(reader), "1", entry.at, &reader->constants->error);
    return entry;
}

/* How many terms of the sum are slopes of this callee; those that a call gave count double. */
static int count_slopes(StageSearch *search, const FormSum *sum, const Token *callee) {
    int count = 0;
    Atom slope;
    const char *step;
    for (int k = 0;
         k < sum->count && (sum->count > 1 || search->forms->terms[sum->first].degree > 1); k++) {
        int call = slope_of(&slope, &step, search, &search->forms->terms[sum->first + k], callee,
                            routine_of(search, sum->scope));
        count += call >= 0 ? 2 : call == UNTRACED;
    }
    return count;
}

/* The stage of the chain that a slope stands for, or -1. Only the first may lack a formula. */
static int stage_in(StageChain *chain, const StageSearch *search, int call, Atom slope) {
    int entry = call >= 0 ? search->stage_of[call] : -1;
    if (entry >= 0) {
        for (int k = 0; k < chain->count; k++)
            if (chain->stages[k] == entry)
                return k + 1;
        return -1;
    }
    if (chain->first_call == NO_CALL && !chain->first_name) {
        chain->first_call = call >= 0 ? call : NO_CALL;
        chain->first_name = slope.name;
        chain->first_slot = slope.slot;
    }
    bool by_name = slope.name && chain->first_name && strcmp(slope.name, chain->first_name) == 0 &&
                   same_slot(slope.slot, chain->first_slot);
    return (call >= 0 && chain->first_call != NO_CALL ? call == chain->first_call : by_name) ? 0
                                                                                             : -1;
}

static void add_slope(SlopeSum *sum, StageSearch *search, const Term *term, int stage) {
    Reader *reader = search->reader;
    Entry entry = entry_of(reader, term);
    row_add(&sum->coefficients, entry);
    if (term->degree > 2 || entry.expression == EXPR_NONE)
        sum->opaque = true;
    else if (stage < 0)
        sum->fault = "a slope of this formula comes from a stage that could not be read";
    while (stage >= sum->row.count)
        row_add(&sum->row, left_out());
    Entry *cell = stage >= 0 && !sum->opaque ? &sum->row.cells[stage] : NULL;
    if (cell && cell->expression == EXPR_NONE)
        *cell = entry;
    else if (cell &&
             !cell_add(cell, EXPR_ADD, entry, reader_pool(reader), &reader->constants->error))
        sum->opaque = true;
}

static void note_source(StageSearch *search, const SlopeSum *sum, const Term *term, bool stage) {
    int entry = term->source >= 0 ? search->entry_of[term->source] : -1;
    SlopeSum *source = entry >= 0 ? &search->out->sums[entry] : NULL;
    if (source && stage && source->based)
        source->argument = true;
    else if (source)
        source->absorbed |= sum->based || !source->based;
}

/* Either name may be NULL. An unknown factor such as half_h is not the step size h. */
static bool same_step(const char *x, const char *y) {
    return !x || !y || (name_is_step(x) && name_is_step(y)) || strcmp(x, y) == 0;
}

static void read_terms(SlopeSum *sum, StageSearch *search, const FormSum *form, StageChain *chain) {
    const Term *terms = ADVANCE(search->forms->terms, form->first);
    const char *step = NULL, *own;
    Atom base = {0};
    double base_weight = 0;
    int constants = 0;
    for (const Term *term = terms; term != ADVANCE(terms, form->count); term++) {
        Atom slope;
        int call = slope_of(&slope, &own, search, term, chain ? chain->callee : NULL,
                            routine_of(search, form->scope));
        if (call != NOT_A_SLOPE) {
            add_slope(sum, search, term, chain ? stage_in(chain, search, call, slope) : -1);
            sum->stepless |= !own;
            sum->opaque |= !same_step(own, step);
            step = own ? own : step;
        } else if (term->degree == 1) {
            base_weight += coefficient(search->reader, term);
            base = term->atoms[0];
        } else if (term->degree == 0) {
            constants++;
        } else {
            sum->opaque = true;
        }
    }
    sum->based = fabs(base_weight) > COPY_TOLERANCE || constants;
    sum->opaque |= step && (!*step || name_suggests_block(step));
    if (chain && !sum->opaque) {
        sum->opaque = !same_step(step, chain->step);
        chain->step = chain->step ? chain->step : step;
    }
    if (sum->opaque)
        sum->fault = "a coefficient is not a constant, and loops are not run";
    else if (sum->stepless && (sum->based || step))
        sum->fault = "a term of this formula lacks the step size";
    else if (sum->based && !constants && fabs(base_weight - 1) > NODE_TOLERANCE)
        sum->fault = "this formula does not start from the solution";
    else if (sum->based && chain && base.name && chain->base.name &&
             strcmp(base.name, chain->base.name) != 0)
        sum->fault = "this formula does not start from the same solution as the others";
    if (chain && !chain->base.name && sum->based)
        chain->base = base;
    for (const Term *term = terms; term != ADVANCE(terms, form->count); term++)
        note_source(search, sum, term, sum->call != NO_CALL);
}

/* The time is the argument t + c*h. A heuristic excepts t + c for c <= 0.001, which may be the
   increment of a finite difference. */
static bool read_time(SlopeSum *out, Reader *reader, const FormSum *argument,
                      const SlopeSum *like) {
    const Term *terms = ADVANCE(reader->forms.terms, argument->first), *step = NULL, *base = NULL,
               *indexed = NULL;
    double constant = 0;
    for (const Term *term = terms; term != ADVANCE(terms, argument->count); term++) {
        bool first = term->degree && term->atoms[0].name && name_is_step(term->atoms[0].name);
        bool second = term->degree == 2 && term->atoms[1].name && name_is_step(term->atoms[1].name);
        const char *factor = term->degree == 2 ? term->atoms[first].name : NULL;
        if (term->degree == 0)
            constant = coefficient(reader, term);
        else if (term->degree == 1 && !(first ? step : base))
            *(first ? &step : &base) = term;
        else if ((first || second) && factor && !name_is_slope(factor))
            indexed = name_is_counter(factor) ? indexed : term;
        else
            return false;
    }
    Atom atom = base ? base->atoms[0] : (Atom){0};
    bool known =
        atom.name && (like ? like->time_base.name && strcmp(atom.name, like->time_base.name) == 0 &&
                                 atom.slot == like->time_base.slot
                           : word_in(atom.name, TIMES));
    if (like && base ? !known : !step && !indexed && !known)
        return false;
    out->time_base = atom;
    out->time = step ? entry_of(reader, step)
                     : (Entry){EXPR_ZERO, base ? base->coefficient.at : argument->at->at};
    out->time_kind = indexed                                  ? TIME_INDEXED
                     : base && !step && fabs(constant) > 1e-3 ? TIME_WRONG
                                                              : TIME_GIVEN;
    out->time_array =
        indexed
            ? indexed->atoms[indexed->atoms[0].name && name_is_step(indexed->atoms[0].name)].name
            : NULL;
    return true;
}

void stages_read_time(SlopeSum *out, Reader *reader, int call, const SlopeSum *like) {
    const FormCall *record = &reader->forms.calls[call];
    /* An argument with the step size is preferred, since a bare x may be the state. */
    for (int bare = 0; bare < 2; bare++)
        for (const FormSum *argument = ADVANCE(reader->forms.arguments, record->first);
             argument != ADVANCE(reader->forms.arguments, record->first + record->count);
             argument++)
            if ((bare ? argument->count == 1 &&
                            !(argument->name && name_is_step(argument->name->text))
                      : argument->count > 1) &&
                read_time(out, reader, argument, like))
                return;
}

static int enclosing_branch(const Variables *variables, int scope) {
    while (variables->scopes[scope].kind != SCOPE_ROUTINE &&
           variables->scopes[scope].kind != SCOPE_BRANCH)
        scope = variables->scopes[scope].parent;
    return scope;
}

/* A stage continues the chain of its slopes. If it uses only a first slope, it continues a chain
   with that slope in the same branch, or else starts one. */
static int chain_for(StageSearch *search, const FormCall *call, const FormSum *state) {
    Stages *out = search->out;
    Atom slope = {0}, atom;
    const char *step;
    int first = NOT_A_SLOPE, branch = enclosing_branch(&search->reader->variables, call->scope);
    for (int k = 0; k < state->count; k++) {
        int source = slope_of(&atom, &step, search, &search->forms->terms[state->first + k],
                              call->callee, routine_of(search, call->scope));
        if (source >= 0 && search->stage_of[source] >= 0)
            return out->sums[search->stage_of[source]].chain;
        slope = source != NOT_A_SLOPE ? atom : slope;
        first = source != NOT_A_SLOPE ? source : first;
    }
    for (int k = out->chain_count - 1; k >= 0 && k >= out->chain_count - RECENT_CHAINS; k--)
        if (out->chains[k].scope == branch && same_callee(call, out->chains[k].callee) &&
            stage_in(&out->chains[k], search, first, slope) == 0)
            return k;
    *APPEND(out->chains, out->chain_count) = (StageChain){call->callee, NO_CALL, .scope = branch};
    return out->chain_count - 1;
}

/* A solution that is handed to another function, as in save(y), is no stage of that. */
static bool belongs_to_other_callee(const StageSearch *search, const FormSum *state,
                                    const Token *callee) {
    int source = search->forms->terms[state->first].source,
        entry = source >= 0 ? search->entry_of[source] : -1;
    int chain = entry >= 0 ? search->out->sums[entry].chain : -1;
    return chain >= 0 && !name_is_right_side(callee->text) &&
           strcmp(search->out->chains[chain].callee->text, callee->text) != 0;
}

static void add_stage(StageSearch *search, int index) {
    const FormCall *call = &search->forms->calls[index];
    const FormSum *state = NULL;
    int best = name_is_right_side(call->callee->text) ||
                       (call->target && name_is_slope(call->target->text))
                   ? 0
                   : 1;
    for (const FormSum *argument = ADVANCE(search->forms->arguments, call->first);
         argument != ADVANCE(search->forms->arguments, call->first + call->count); argument++) {
        /* A first slope that is only named suffices if the call also writes to a slope. */
        best -= best == 1 && !state && argument->name && argument->count <= 1 &&
                name_is_slope(argument->name->text);
    }
    for (const FormSum *argument = ADVANCE(search->forms->arguments, call->first);
         argument != ADVANCE(search->forms->arguments, call->first + call->count); argument++) {
        int count = argument->count > 1 ? count_slopes(search, argument, call->callee) : 0;
        state = count > best ? argument : state;
        best = FLINT_MAX(best, count);
    }
    if (!state || belongs_to_other_callee(search, state, call->callee))
        return;
    Stages *out = search->out;
    int number = chain_for(search, call, state);
    StageChain *chain = &out->chains[number];
    SlopeSum sum = {.at = call->callee, .chain = number, .call = index, .doubts = state->doubts};
    read_terms(&sum, search, state, chain);
    stages_read_time(&sum, search->reader, index, NULL);
    if (!sum.based && !sum.fault)
        sum.fault = "this formula does not start from the solution";
    if (chain->count < LIMIT_FORM_TERMS)
        *APPEND(chain->stages, chain->count) = out->sum_count;
    search->stage_of[index] = out->sum_count;
    *APPEND(out->sums, out->sum_count) = sum;
}

/* A sum belongs to the recent chain whose slopes it has most of. */
static void add_sum(StageSearch *search, int index) {
    const FormSum *form = &search->forms->sums[index];
    Stages *out = search->out;
    int number = -1, best = count_slopes(search, form, NULL) > 0 ? 0 : 1;
    for (int k = out->chain_count - 1; k >= 0 && k >= out->chain_count - RECENT_CHAINS; k--) {
        bool near = routine_of(search, out->chains[k].scope) == routine_of(search, form->scope);
        int count = near ? count_slopes(search, form, out->chains[k].callee) : 0;
        number = count > best ? k : number;
        best = FLINT_MAX(best, count);
    }
    if (number < 0 && best)
        return;
    SlopeSum sum = {.at = form->at,
                    .name = form->name,
                    .stored_in = form->stored_in,
                    .chain = number,
                    .call = NO_CALL,
                    .doubts = form->doubts};
    read_terms(&sum, search, form, number >= 0 ? &out->chains[number] : NULL);
    search->entry_of[index] = out->sum_count;
    *APPEND(out->sums, out->sum_count) = sum;
}

void stages_find(Stages *out, Reader *reader) {
    const Forms *forms = &reader->forms;
    StageSearch search = {out,
                          reader,
                          forms,
                          NEW(int, forms->call_count + 1),
                          NEW(int, forms->sum_count + 1),
                          LIMIT_SLOPE_SEARCH};
    memset(search.stage_of, -1, (size_t)forms->call_count * sizeof(int));
    memset(search.entry_of, -1, (size_t)forms->sum_count * sizeof(int));
    for (int call = 0, sum = 0; call < forms->call_count || sum < forms->sum_count;)
        if (sum < forms->sum_count && forms->sums[sum].calls_before <= call)
            add_sum(&search, sum++);
        else
            add_stage(&search, call++);
    out->exhausted =
        search.budget <= 0 || forms->term_count + LIMIT_FORM_TERMS > LIMIT_FORM_TERMS_READ;
    free(search.stage_of);
    free(search.entry_of);
}

void stages_clear(Stages *stages) {
    for (int k = 0; k < stages->sum_count; k++) {
        free(stages->sums[k].row.cells);
        free(stages->sums[k].coefficients.cells);
    }
    for (int k = 0; k < stages->chain_count; k++)
        free(stages->chains[k].stages);
    free(stages->sums);
    free(stages->chains);
    *stages = (Stages){0};
}
