#include "read/collect/variable.h"

#include <assert.h>
#include <limits.h>
#include <stdlib.h>

#include "base/memory.h"
#include "read/collect/constant.h"
#include "read/syntax/vocabulary.h"

static const char ANY_OWNER[] = "*";

void doubts_merge(Doubts *doubts, const Doubts *more) {
    for (DoubtKind kind = 0; kind < DOUBT_COUNT; kind++)
        doubt(doubts, kind, more->at[kind]);
}

void variables_init(Variables *variables) {
    *variables = (Variables){0};
    *APPEND(variables->scopes, variables->scope_count) =
        (Scope){SCOPE_ROUTINE, -1, 0, .open = true};
}

void variables_clear(Variables *variables) {
    for (int k = 0; k < variables->token_count; k++)
        free(variables->tokens[k]);
    free((void *)variables->tokens);
    free(variables->items);
    free(variables->scopes);
    free(variables->table);
    *variables = (Variables){0};
}

int scope_open(Variables *variables, ScopeKind kind, const Token *label, const Token *start) {
    Scope parent = variables->scopes[variables->scope];
    int scope = variables->scope_count;
    *APPEND(variables->scopes, variables->scope_count) =
        (Scope){kind,
                variables->scope,
                kind == SCOPE_ROUTINE ? scope : parent.routine,
                .open = true,
                .in_loop = kind == SCOPE_LOOP || (kind != SCOPE_ROUTINE && parent.in_loop),
                .label = label,
                .start = start};
    return variables->scope = scope;
}

void scope_close_from(Variables *variables, int scope) {
    assert(scope > 0);
    while (variables->scope >= scope) {
        variables->scopes[variables->scope].open = false;
        variables->scope = variables->scopes[variables->scope].parent;
    }
}

static VariableName *find_name(const Variables *variables, const char *name, const char *owner,
                               int slot) {
    owner = owner ? owner : "";
    unsigned hash = 2166136261U ^ (unsigned)slot; /* FNV-1a */
    for (const char *letter = name; *letter; letter++)
        hash = (hash ^ (unsigned char)*letter) * 16777619U;
    for (const char *letter = owner; *letter; letter++)
        hash = (hash ^ (unsigned char)*letter) * 16777619U;
    for (;; hash++) {
        VariableName *entry = &variables->table[hash % (unsigned)variables->table_size];
        if (!entry->name || (entry->slot == slot && strcmp(entry->name, name) == 0 &&
                             strcmp(entry->owner, owner) == 0))
            return entry;
    }
}

static void enter_name(Variables *variables, const char *name, const char *owner, int slot) {
    if (2 * variables->name_count >= variables->table_size) {
        Variables old = *variables;
        variables->table_size = 4 * old.table_size + 61;
        variables->table = NEW(VariableName, variables->table_size);
        for (VariableName *entry = old.table; old.table && entry < old.table + old.table_size;
             entry++)
            if (entry->name)
                *find_name(variables, entry->name, entry->owner, entry->slot) = *entry;
        free(old.table);
    }
    VariableName *entry = find_name(variables, name, owner, slot);
    variables->name_count += !entry->name;
    *entry = (VariableName){name, owner ? owner : "", slot, variables->count - 1, entry->count + 1};
}

static const VariableName *named(const Variables *variables, const char *name, const char *owner,
                                 int slot) {
    const VariableName *entry = variables->table ? find_name(variables, name, owner, slot) : NULL;
    return entry && entry->name ? entry : NULL;
}

Variable *variable_visible(const Variables *variables, const char *name, const char *owner,
                           int slot) {
    const VariableName *entry = named(variables, name, owner, slot);
    int k = entry ? entry->latest : -1;
    while (k >= 0 && !variables->scopes[variables->items[k].scope].open)
        k = variables->items[k].outer;
    return k >= 0 ? &variables->items[k] : NULL;
}

/* Each variable is also entered under its scope. Scopes are known by their starts, since their
   numbers may differ between two passes. */
static int slot_of_scope(const Scope *scope) {
    return INT_MIN + (scope->start ? scope->start->offset + 1 : 0);
}

Variable *variables_add(Variables *variables, const Token *name, const char *owner, int slot,
                        Position at) {
    const Variable *visible = name ? variable_visible(variables, name->text, owner, slot) : NULL;
    int outer = !visible                             ? -1
                : visible->scope == variables->scope ? visible->outer
                                                     : (int)(visible - variables->items);
    Variable *variable = APPEND(variables->items, variables->count);
    *variable = (Variable){name, owner, slot, variables->scope, outer, -1, .at = at};
    if (name) {
        enter_name(variables, name->text, owner, slot);
        enter_name(variables, name->text, ANY_OWNER, slot);
        enter_name(variables, name->text, owner,
                   slot_of_scope(&variables->scopes[variables->scope]));
    }
    return variable;
}

void variables_add_unnamed(Reader *reader, Value *values, int count, const Token *at) {
    for (Value *x = values; x != ADVANCE(values, count); x++)
        if (!x->name && value_has_entries(x)) {
            Variable *variable =
                variables_add(&reader->variables, NULL, NULL, NO_SLOT, x->number.at);
            value_own(x, reader);
            variable->value = *x;
            variable->doubts = reader->doubts;
        } else if (x->kind == VALUE_FORM) {
            form_finish(x, reader, NULL, at);
        } else if (x->name && x->name->kind == TOKEN_STRING &&
                   !reader->variables.scopes[reader->variables.scope].label) {
            reader->variables.scopes[reader->variables.scope].label = x->name;
        }
}

const char *variable_owner(const Token *owner) {
    return owner && !token_is_word(owner, "self this me cls") ? owner->text : NULL;
}

/* Whether a value that was assigned in this closed scope of the same routine is still in force. */
static bool outlasts_scope(Reader *reader, const Variable *variable, const Token *name) {
    const Variables *variables = &reader->variables;
    const Scope *scopes = variables->scopes;
    bool branch = false;
    int scope = variable->scope, routine = scopes[variables->scope].routine;
    if (scopes[scope].routine != routine)
        return false;
    for (; !scopes[scope].open; scope = scopes[scope].parent) {
        if (scopes[scope].kind == SCOPE_LIST)
            return scope == routine + 1 && routine > 0; /* the default of a parameter */
        branch |= scopes[scope].kind == SCOPE_BRANCH;
    }
    int own = variables->scope;
    while (own != scope && scopes[own].parent != scope)
        own = scopes[own].parent;
    if (branch && own != scope && scopes[own].alternative)
        return false;
    if (branch && (variable->value.kind == VALUE_NUMBER || value_has_entries(&variable->value)))
        doubt(&reader->doubts, DOUBT_BRANCH, name);
    return true;
}

/* A constant may be defined after its use, or in another routine if that is its only definition.
   The names of a solver's own variables are excepted, since they are reused everywhere. */
static Variable *find_elsewhere(Reader *reader, const Token *name, const char *owner) {
    const Variables *variables = reader->ahead ? reader->ahead : &reader->variables;
    if (name_is_solver_variable(name->text) ||
        (reader->target && strcmp(reader->target->text, name->text) == 0))
        return NULL;
    const VariableName *any = named(variables, name->text, ANY_OWNER, NO_SLOT), *entry = NULL;
    const Scope *scopes = reader->variables.scopes;
    for (int scope = reader->variables.scope; any && scope >= 0 && !entry;
         scope = scopes[scope].parent)
        if (scopes[scope].kind == SCOPE_ROUTINE || scopes[scope].kind == SCOPE_LIST)
            entry = named(variables, name->text, owner, slot_of_scope(&scopes[scope]));
    if (!any)
        return NULL;
    assert(variables->items);
    if (!entry && any->count == 1 && (owner || !variables->items[any->latest].owner))
        entry = any;
    Variable *variable = entry ? &variables->items[entry->latest] : NULL;
    return variable && (variable->value.kind == VALUE_NUMBER || value_has_entries(&variable->value))
               ? variable
               : NULL;
}

/* In typed text the variables are the blocks, under their standard names. */
static Variable *find_block(const Reader *reader, const Token *name) {
    const Statement *statement = constant_find(reader, name->text);
    if (statement && statement != reader->current && !statement->placed)
        return NULL;
    Key key;
    NameTarget target = target_named(name);
    bool standard = target_block(&key, &target, false) && !key.suffix.count;
    Variable *block = variable_visible(&reader->variables,
                                       standard ? key_name(key).text : name->text, NULL, NO_SLOT);
    return block && block->value.kind == VALUE_ARRAY ? block : NULL;
}

Variable *variable_find(Reader *reader, const Token *name, const Token *owner, int slot) {
    if (!reader_in_program(reader))
        return slot == NO_SLOT ? find_block(reader, name) : NULL;
    Variables *variables = &reader->variables;
    const char *recorded = variable_owner(owner);
    const VariableName *entry = named(variables, name->text, recorded, slot);
    Variable *visible = variable_visible(variables, name->text, recorded, slot);
    Variable *latest = entry ? &variables->items[entry->latest] : NULL;
    if (latest != visible && outlasts_scope(reader, latest, name))
        return latest;
    if (visible || slot != NO_SLOT)
        return visible;
    return find_elsewhere(reader, name, recorded);
}

/* Each use of an array may take a pass over it, so the uses of large ones have a limit. */
static void count_use(Value *x, Reader *reader, const Token *name) {
    bool large = x->grid->count > LIMIT_LAYOUT_STAGES ||
                 grid_size(x->grid) > (long)LIMIT_LAYOUT_STAGES * LIMIT_LAYOUT_STAGES;
    if (large && reader->visited > LIMIT_CELLS_VISITED)
        value_set_unknown(x, name, "the uses of large arrays such as %s exceed a limit");
    else if (large)
        reader->visited += x->grid->count + grid_size(x->grid);
}

/* The table's entry is where a numbered constant is defined. But a constant such as gamma serves
   several entries, so each is where it is used. */
bool variable_value(Value *out, Reader *reader, const Token *name, const Token *owner, int slot) {
    Variable *variable = variable_find(reader, name, owner, slot);
    if (!variable)
        return false;
    *out = variable->value;
    out->name = name;
    out->borrowed = out->kind == VALUE_ARRAY;
    if (out->kind == VALUE_ARRAY)
        count_use(out, reader, name);
    if (out->kind == VALUE_FORM)
        form_copy(out, reader, variable->sum, name);
    if (out->kind != VALUE_NUMBER || !strpbrk(name->text, "0123456789"))
        out->number.at = name->at;
    variable->read_in = reader->outermost;
    variable->last_use = name;
    variable->mentioned = true;
    variable->helper |= reader->variables.scopes[reader->variables.scope].kind == SCOPE_LIST;
    doubts_merge(&reader->doubts, &variable->doubts);
    return true;
}

Token *variables_token(Variables *variables, Token token) {
    return *APPEND(variables->tokens, variables->token_count) = memory_copy(&token, sizeof token);
}

const Token *variables_block_name(Variables *variables, const NameTarget *target) {
    Key key;
    if (!target_block(&key, target, false))
        return target->name;
    struct {
        Token token;
        KeyName name;
    } *named_block = memory_array(1, sizeof *named_block);
    named_block->name = key_name(key);
    named_block->token = *target->name;
    named_block->token.text = named_block->name.text;
    return *APPEND(variables->tokens, variables->token_count) = &named_block->token;
}
