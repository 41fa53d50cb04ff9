#include "read/unread.h"

#include <ctype.h>
#include <stdlib.h>

#include "base/memory.h"
#include "read/scope.h"
#include "read/survey.h"
#include "read/value.h"
#include "read/vocabulary.h"

/* How strongly something looks like coefficients. */
typedef enum {
    EVIDENCE_NONE,
    EVIDENCE_MEMBER,   /* only in a family that has other evidence */
    EVIDENCE_FRACTION, /* in a family of two or more */
    EVIDENCE_ENOUGH,
    EVIDENCE_METHOD /* and like part of the method */
} Evidence;

typedef enum { ITEM_NAME, ITEM_NUMBERS, ITEM_ENTRIES } ItemKind;

typedef struct {
    ItemKind kind;
    const char *name;           /* empty if there is none */
    const Statement *statement; /* of an ITEM_NAME */
    Position at;
    Evidence evidence;
    int indices; /* of the statement's target that name an entry, not a size */
} Item;

typedef struct {
    Reader *reader;
    int stages;
    bool has_diagonal, has_embedded;
    Item *items;
    int count;
} Account;

/* Marks the statements that gave the blocks, and those that they name, as counted. */
static void count_statements(Reader *reader) {
    Statements *all = &reader->statements;
    int *pending = NEW(int, all->count), count = 0;
    for (int i = 0; i < all->count; i++) {
        Statement *statement = &all->items[i];
        bool content = statement->kind == STATEMENT_ASSIGNMENT ||
                       statement->kind == STATEMENT_DEFINITION || statement->kind == STATEMENT_LINE;
        statement->counted =
            !content || (statement->placed && (statement->kept || !statement->lost));
        if (statement->counted)
            pending[count++] = i;
    }
    while (count) {
        const Statement *user = reader->current = &all->items[pending[--count]];
        for (const Token *token = user->value.first; token < user->value.end; token++) {
            Statement *meant = token->kind == TOKEN_NAME ? scope_find(reader, token->text) : NULL;
            if (!meant || meant->counted ||
                (meant->scalar == EXPR_NONE && !meant->grid.count && !meant->placed))
                continue;
            meant->counted = true;
            pending[count++] = (int)(meant - all->items);
        }
    }
    reader->current = NULL;
    free(pending);
}

static void measure_method(Account *account) {
    const Draft *draft = &account->reader->draft;
    for (int k = 0; k < draft->block_count; k++) {
        const DraftBlock *block = &draft->blocks[k];
        account->has_embedded |= block->key.stem == STEM_BHAT;
        if (block->key.stem != STEM_A)
            continue;
        account->stages = FLINT_MAX(account->stages, block->grid.count);
        for (int i = 0; i < block->grid.count; i++)
            account->has_diagonal |= !is_zero_cell(grid_cell(&block->grid, i, i));
    }
}

static bool is_near(int count, int stages) {
    return count > 1 && abs(count - stages) <= 1;
}

/* One entry or one row a stage, or a matrix in one list. */
static bool fits_stages(const Account *account, Contents list) {
    int s = account->stages;
    if (list.rows > 1)
        return is_near(list.rows, s);
    return is_near(list.length, s) || list.length == s * s || list.length == s * (s - 1) / 2 ||
           list.length == s * (s + 1) / 2;
}

/* Beside embedded weights, Hairer's codes keep dense output in d. */
static bool is_extra(const Account *account, const char *name) {
    return name_suggests_extra(name) ||
           (account->has_embedded && tolower((unsigned char)name[0]) == 'd' &&
            !isalpha((unsigned char)name[1]));
}

/* The code that garkcheck writes states its structure, and has arrays that follow from the blocks.
 */
static bool is_derived(const Account *account, const char *name, Contents list) {
    return (!list.fractional && name_has_word(name, "solve partition")) ||
           (account->reader->draft.structure_at.line && strstr(name, "assembled_"));
}

static Evidence weigh_list(const Account *account, const char *name, Contents list) {
    bool block = name_suggests_block(name),
         fits = fits_stages(account, list) || (!account->stages && list.rows > 1);
    if (!list.nonzero || is_derived(account, name, list))
        return EVIDENCE_NONE;
    if (name_suggests_solver(name)) {
        bool start = *name && name[strlen(name) - 1] == '0';
        bool letter_of_matrix = strlen(name) == 1 && list.rows > 1 && !word_in(name, "J");
        if (start || !(fits ? block || list.precise || (letter_of_matrix && list.fractional)
                            : block && list.precise))
            return EVIDENCE_NONE;
    }
    bool shaped = fits && (block || list.fractional || list.rows > 1);
    if (!list.written && !shaped && !(block && (list.fractional || !account->stages)))
        return EVIDENCE_NONE;
    return (block || fits) && !is_extra(account, name) ? EVIDENCE_METHOD : EVIDENCE_ENOUGH;
}

static bool is_numbered(const Target *target) {
    const char *name = target->name->text;
    size_t letters = strcspn(name, "0123456789");
    return !target_is_simple(target) ||
           (name[letters] && ((letters <= 2 && !strchr(name, '_')) ||
                              isdigit((unsigned char)name[strlen(name) - 1])));
}

/* Whether the statement gives another value to a name that the tableau depends on. */
static bool is_rival(const Account *account, const Statement *statement, Contents value) {
    Reader *reader = account->reader;
    const char *name = statement->target.name->text;
    reader->current = statement;
    const Statement *before = scope_find(reader, name), *after = scope_next(reader, statement);
    bool copy = statement->value.end == statement->value.first + 1 &&
                strcmp(statement->value.first->text, name) == 0;
    bool changes = before && before->counted && before < statement;
    if (changes && !copy && statement->value.end == statement->value.first + 1) {
        const Statement *other = scope_find(reader, statement->value.first->text);
        if (other && other->counted && other->placed)
            return true; /* b = bhat */
    }
    if (changes && statement->target.index_count)
        return value.fractional || !value.variable;
    bool array = changes && (before->scalar == EXPR_NONE || before->grid.count);
    if (array && statement->value.first->kind == TOKEN_NUMBER && token_is(statement->sign, "="))
        return false; /* the same letter for one number */
    bool converts = false;
    for (const Token *token = statement->value.first; token < statement->value.end; token++)
        converts |= token->kind == TOKEN_NAME && strcmp(token->text, name) == 0;
    return !copy && !converts && !value.variable &&
           (value.fractional || (changes && value.nonzero)) &&
           (changes || (after && after->counted));
}

static bool is_interpolant(const Target *target) {
    return target->index_count == 2 && name_has_word(target->name->text, "bi d");
}

/* c2 = 2*g or gamma2 = T(g) says nothing by itself, but an entry with two indices does. */
static bool is_alias(const Statement *statement, Contents value) {
    const char *name = statement->target.name->text;
    return value.fractional && !value.written && target_is_simple(&statement->target) &&
           strlen(name + strcspn(name, "0123456789")) == 1;
}

static Evidence weigh_scalar(const Account *account, const Statement *statement, Contents value) {
    const Target *target = &statement->target;
    const char *name = target->name->text;
    bool block = name_suggests_block(name) ||
                 (target->owner && target->index_count && name_suggests_block(target->owner->text));
    bool written_for_gark = statement->strict && statement->kind == STATEMENT_ASSIGNMENT;
    if (name_suggests_solver(name) && !(block && is_numbered(target) && value.fractional))
        return value.precise && is_numbered(target) && !value.variable ? EVIDENCE_FRACTION
                                                                       : EVIDENCE_NONE;
    Evidence as_block =
        is_extra(account, name) || is_interpolant(target) ? EVIDENCE_ENOUGH : EVIDENCE_METHOD;
    if (value.array && !value.variable) /* A + 0.25*eye(2) */
        return block && value.written ? as_block : EVIDENCE_NONE;
    if (is_numbered(target)) {
        if (value.variable && !written_for_gark)
            return block && value.precise ? EVIDENCE_ENOUGH
                   : value.written        ? EVIDENCE_MEMBER
                                          : EVIDENCE_NONE;
        if (!value.precise && word_in(name, "beta1 beta2 beta_1 beta_2") && !written_for_gark)
            return EVIDENCE_MEMBER; /* the gains of a step size controller */
        if (is_alias(statement, value))
            return value.fractional ? EVIDENCE_FRACTION : EVIDENCE_MEMBER;
        bool named_entry =
            block && (value.fractional || !name_has_word(name, "err error d e stages"));
        return named_entry && value.nonzero ? as_block
               : value.precise              ? EVIDENCE_ENOUGH
               : value.fractional           ? EVIDENCE_FRACTION
                                            : EVIDENCE_MEMBER;
    }
    if (value.variable || !value.nonzero || statement->kind == STATEMENT_DEFINITION)
        return EVIDENCE_NONE;
    /* A step size controller may call its safety factor gamma. */
    bool safety = statement->value.end == statement->value.first + 1 &&
                  word_in(statement->value.first->text, "0.8 0.9 .8 .9");
    if (name_suggests_diagonal(name) && !safety && (value.fractional || name[1]) &&
        (name[1] || value.precise || strchr("0.", statement->value.first->text[0])))
        return account->has_diagonal && account->stages > 1 ? EVIDENCE_ENOUGH : EVIDENCE_METHOD;
    /* The rest of a program may have a use for a plain ratio, such as an exponent. */
    bool ratio = statement->value.end - statement->value.first <= 4 &&
                 token_is(statement->value.end - 2, "/");
    return (value.precise && !(ratio && statement->mentioned)) ||
                   (written_for_gark && value.fractional)
               ? EVIDENCE_ENOUGH
               : EVIDENCE_NONE;
}

static void add_item(Account *account, Item item) {
    if (item.evidence != EVIDENCE_NONE)
        *APPEND(account->items, account->count) = item;
}

/* A row of another table, or words with several numbers. */
static void add_line(Account *account, const Statement *line, Contents contents) {
    bool barred = span_find(line->value, "|") < line->value.end;
    bool named = line->first->kind == TOKEN_NAME && name_suggests_block(line->first->text) &&
                 (token_is(line->first + 1, ",") || line->first[1].kind == TOKEN_NUMBER) &&
                 !dialect_has_clutter(account->reader->dialect);
    if (contents.length ? contents.fractional || barred
        : barred        ? contents.nonzero && !contents.variable
                        : named && contents.written)
        add_item(account, (Item){ITEM_NUMBERS, "", .at = line->first->at,
                                 .evidence = barred || named || fits_stages(account, contents)
                                                 ? EVIDENCE_METHOD
                                                 : EVIDENCE_ENOUGH});
}

static void add_statement(Account *account, const Statement *statement, Contents value) {
    if (statement->kind == STATEMENT_LINE) {
        add_line(account, statement, value);
        return;
    }
    const char *name = statement->target.name->text;
    Evidence evidence =
        value.length ? weigh_list(account, name, value) : weigh_scalar(account, statement, value);
    if (statement->passed_over ||
        (evidence < EVIDENCE_METHOD && is_rival(account, statement, value)))
        evidence = EVIDENCE_METHOD;
    if (statement->lost && evidence < EVIDENCE_ENOUGH)
        evidence = value.fractional ? EVIDENCE_ENOUGH : evidence;
    if (statement->replaced && evidence == EVIDENCE_METHOD)
        evidence = EVIDENCE_ENOUGH;
    add_item(
        account,
        (Item){ITEM_NAME, name, statement, statement->first->at, evidence,
               value_is_declared(account->reader, statement) ? 0 : statement->target.index_count});
}

static void add_finding(Account *account, const Finding *finding) {
    const char *label = finding->label ? finding->label : "";
    Evidence evidence = !finding->stored ? weigh_list(account, label, finding->contents)
                        : name_suggests_solver(label) ? EVIDENCE_NONE
                        : is_extra(account, label)    ? EVIDENCE_ENOUGH
                                                      : EVIDENCE_METHOD;
    if (finding->stored || finding->contents.fractional || finding->contents.rows > 1)
        add_item(account, (Item){ITEM_NUMBERS, label, .at = finding->at, .evidence = evidence});
}

/* The entries that were dropped from an array that is otherwise used. The corner of a Butcher
   array may hold a whole number, such as the order. */
static void add_lost_entries(Account *account) {
    Draft *draft = &account->reader->draft;
    for (int i = 0; i < draft->ledger.read_count; i++) {
        const LedgerEntry *lost = &draft->ledger.read[i];
        const Statement *statement = lost->statement;
        const ExprNode *node = &draft->tableau->expressions.nodes[lost->entry.expression];
        bool whole = node->kind == EXPR_LITERAL && fmpz_is_one(fmpq_denref(&node->value));
        if (statement ? !statement->counted || statement->scalar != EXPR_NONE : whole)
            continue;
        const char *name = statement ? statement->target.name->text : "";
        add_item(account,
                 (Item){ITEM_ENTRIES, name, .at = lost->entry.at,
                        .evidence = (statement && statement->replaced) || is_extra(account, name)
                                        ? EVIDENCE_ENOUGH
                                        : EVIDENCE_METHOD});
    }
}

/* Names that differ only in their digits are one family. */
static int compare_families(const Item *first, const Item *second) {
    if (first->kind != second->kind)
        return (int)first->kind - (int)second->kind;
    for (const char *x = first->name, *y = second->name;; x++, y++) {
        x += strspn(x, "0123456789");
        y += strspn(y, "0123456789");
        if (*x != *y || !*x)
            return *x - *y;
    }
}

static int compare_places(Position x, Position y) {
    return x.line != y.line ? x.line - y.line : x.column - y.column;
}

static int compare_items(const void *first, const void *second) {
    const Item *x = first, *y = second;
    int order = compare_families(x, y);
    return order ? order : compare_places(x->at, y->at);
}

static int compare_warnings(const void *first, const void *second) {
    const Warning *x = first, *y = second;
    int order = compare_places(x->at, y->at);
    return order ? order : strcmp(x->text, y->text);
}

static Evidence weigh_family(const Account *account, const Item *members, int count) {
    Evidence best = EVIDENCE_NONE;
    for (int i = 0; i < count; i++)
        best = members[i].evidence > best ? members[i].evidence : best;
    if (best < EVIDENCE_FRACTION || (best == EVIDENCE_FRACTION && count == 1))
        return EVIDENCE_NONE;
    const Statement *first = members->statement;
    bool per_stage = first && is_numbered(&first->target) && !first->replaced && count > 1 &&
                     2 * count >= account->stages && !is_extra(account, members->name) &&
                     !is_interpolant(&first->target);
    return best == EVIDENCE_METHOD || per_stage ? EVIDENCE_METHOD : EVIDENCE_ENOUGH;
}

static void print_name(Text *out, const Item *item) {
    if (item->kind != ITEM_NAME)
        text_append(out, item->kind == ITEM_NUMBERS ? *item->name ? "numbers after " : "numbers"
                         : *item->name              ? "some entries of "
                                                    : "some entries");
    text_append(out, item->name);
    for (int k = 0; k < item->indices; k++) {
        Index index = item->statement->target.index[k];
        text_append(out, k ? "," : "[");
        if (index.kind == INDEX_NUMBER)
            text_printf(out, "%d", index.first);
        else
            span_print(out, index.written);
        if (k + 1 == item->indices)
            text_append(out, "]");
    }
}

/* Items with one name share it: "numbers after set (lines 2, 3)". */
static void print_family(Text *out, const Item *members, int count) {
    for (int i = 0, end; i < count; i = end) {
        for (end = i + 1; end < count && members[i].kind != ITEM_NAME &&
                          strcmp(members[end].name, members[i].name) == 0;)
            end++;
        text_append(out, i ? ", " : "");
        print_name(out, &members[i]);
        text_printf(out, " (line%s %d", members[end - 1].at.line > members[i].at.line ? "s" : "",
                    members[i].at.line);
        for (int k = i + 1; k < end; k++)
            if (members[k].at.line > members[k - 1].at.line)
                text_printf(out, ", %d", members[k].at.line);
        text_append(out, ")");
    }
}

static void gather_items(Account *account, Span text) {
    Reader *reader = account->reader;
    Survey survey;
    count_statements(reader);
    survey_init(&survey, reader, text);
    for (int i = 0; i < reader->statements.count; i++)
        if (!reader->statements.items[i].counted)
            add_statement(account, &reader->statements.items[i], survey.contents[i]);
    for (int i = 0; i < survey.finding_count; i++)
        add_finding(account, &survey.findings[i]);
    reader->current = NULL;
    survey_clear(&survey);
}

/* One warning a family, in the order of the text. It takes over the account's items. */
static Warnings name_families(Account *account, bool briefly) {
    Warnings families = {0};
    if (account->count)
        qsort(account->items, (size_t)account->count, sizeof(Item), compare_items);
    for (int i = 0, end; i < account->count; i = end) {
        const Item *members = &account->items[i];
        for (end = i + 1; end < account->count && !compare_families(members, &account->items[end]);)
            end++;
        Evidence evidence = weigh_family(account, members, end - i);
        if (evidence == EVIDENCE_NONE)
            continue;
        Text names = {0};
        print_family(&names, members, briefly ? 1 : end - i);
        if (briefly && end > i + 1)
            text_printf(&names, " and %d like it", end - i - 1);
        warnings_add(&families, WARNING_UNREAD, members->at, "%s%s",
                     briefly                       ? ""
                     : evidence == EVIDENCE_METHOD ? "not used, but like part of the method: "
                                                   : "not used: ",
                     text_string(&names))
            ->partial = evidence == EVIDENCE_METHOD;
        text_clear(&names);
    }
    if (families.count)
        qsort(families.items, (size_t)families.count, sizeof(Warning), compare_warnings);
    free(account->items);
    return families;
}

void unread_warn(Reader *reader, Span text) {
    Draft *draft = &reader->draft;
    for (int i = 0; i < draft->block_count; i++)
        ledger_spend_grid(&draft->ledger, &draft->blocks[i].grid);
    ledger_balance(&draft->ledger, &reader->statements);
    Account account = {.reader = reader};
    measure_method(&account);
    gather_items(&account, text);
    add_lost_entries(&account);
    Warnings families = name_families(&account, false);
    warnings_append(&draft->tableau->warnings, &families);
    warnings_clear(&families);
}

void unread_print(Text *out, Reader *reader, Span text) {
    Account account = {.reader = reader};
    gather_items(&account, text);
    Warnings families = name_families(&account, true);
    for (int i = 0; i < families.count; i++)
        text_printf(out, "%s%s", i ? ", " : "", families.items[i].text);
    warnings_clear(&families);
}
