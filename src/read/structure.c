#include "read/structure.h"

#include <string.h>

#include "base/limits.h"

static const char *const BLOCKS_OF[STRUCTURE_COUNT] = {
    [STRUCTURE_RK] = "A, b and perhaps c and bhat",
    [STRUCTURE_ARK] = "A{1} ... A{N}, and b or b{1} ... b{N}",
    [STRUCTURE_GARK] = "A{q,m} and b{q}",
    [STRUCTURE_ADI] = "AI, AE and b",
    [STRUCTURE_PARALLEL_ADI] = "AI, AE and b",
    [STRUCTURE_LDU] = "AL, AD, AU and b",
    [STRUCTURE_SPLITTING] = "alpha, and perhaps A and b",
    [STRUCTURE_FSRK] = "A{m} and b{m}, with stage-partition"};

static int subscript_count(Key key) {
    return (key.subscript[0] != NO_PARTITION) + (key.subscript[1] != NO_PARTITION);
}

static bool fits_repeating(Structure structure, Key key) {
    int q = key.subscript[0], m = key.subscript[1];
    if (key.stem != STEM_A)
        return m == NO_PARTITION && (q == NO_PARTITION || q == 0 || (key.stem == STEM_C && q > 0));
    if (key.part)
        return q == NO_PARTITION && strchr(structure == STRUCTURE_LDU ? "LDU" : "IE", key.part);
    return (q == 0 && (m == 0 || m == EACH_PARTITION)) || (q == EACH_PARTITION && m == 0);
}

static bool fits(Structure structure, Key key) {
    if (key.stem >= STEM_ALPHA)
        return structure == STRUCTURE_SPLITTING && key_equal(key, key_plain(STEM_ALPHA));
    if (structure_is_repeating(structure))
        return (key.stem == STEM_A || !key.part) && fits_repeating(structure, key);
    if (key.part || key.subscript[0] == EACH_PARTITION || key.subscript[1] == EACH_PARTITION)
        return false;
    int count = subscript_count(key);
    switch (structure) {
    case STRUCTURE_ARK:
        return count == 1 || (count == 0 && key.stem != STEM_A);
    case STRUCTURE_GARK:
        return count == (key.stem == STEM_A ? 2 : 1);
    case STRUCTURE_FSRK:
        return count == 1 || (count == 0 && key.stem == STEM_C);
    default:
        return count == 0;
    }
}

bool structure_allows(const Tableau *tableau, Key key) {
    return fits(tableau->structure, key) && key.subscript[0] <= tableau->partitions &&
           key.subscript[1] <= tableau->partitions &&
           (key.subscript[0] != 0 || tableau_has_nonstiff(tableau));
}

int structure_group(Structure structure, Key key, int side) {
    int partition = key.subscript[key.stem == STEM_A ? side : 0];
    if (structure == STRUCTURE_GARK)
        return partition;
    return structure_is_repeating(structure) && partition == 0 ? 0 : 1;
}

/* The matrices decide. */
static Structure structure_of_blocks(const Draft *draft) {
    if (draft->stage_partition_at.line)
        return STRUCTURE_FSRK;
    if (draft_find_stem(draft, STEM_ALPHA))
        return STRUCTURE_SPLITTING;
    Structure found = STRUCTURE_COUNT;
    for (int i = 0; i < draft->block_count; i++) {
        Key key = draft->blocks[i].key;
        if (key.stem == STEM_A && key.part)
            return strchr("LDU", key.part) ? STRUCTURE_LDU : STRUCTURE_ADI;
        if (key.stem == STEM_A && found == STRUCTURE_COUNT)
            found =
                (Structure[]){STRUCTURE_RK, STRUCTURE_ARK, STRUCTURE_GARK}[subscript_count(key)];
    }
    return found;
}

static bool infer(Draft *draft, Error *error) {
    Structure structure = draft->tableau->structure = structure_of_blocks(draft);
    if (structure == STRUCTURE_SPLITTING && dialect_has_clutter(draft->dialect))
        draft_guess(draft, draft_find_stem(draft, STEM_ALPHA)->at,
                    "alpha taken as the fractions of a splitting");
    if (structure != STRUCTURE_ADI)
        return true;
    if (draft->dialect == DIALECT_PLAIN)
        return FAIL_AT(error, draft_find_stem(draft, STEM_A)->at,
                       "ambiguous: AI and AE fit two structures; add 'structure = adi' or "
                       "'structure = parallel-adi' (or 'structure = ark' for an IMEX pair)");
    draft_guess(draft, draft_find_stem(draft, STEM_A)->at,
                "AI and AE taken as structure adi, not parallel-adi or ark");
    return true;
}

static bool check_members(const Draft *draft, Error *error) {
    Structure structure = draft->tableau->structure;
    if (draft->stage_partition_at.line && structure != STRUCTURE_FSRK)
        return FAIL_AT(error, draft->stage_partition_at,
                       "stage-partition belongs to structure fsrk, not %s",
                       structure_name(structure));
    for (int i = 0; i < draft->block_count; i++) {
        const DraftBlock *block = &draft->blocks[i];
        Key key = block->key, shared = key_plain(key.stem), weights = key_plain(STEM_B);
        if (!fits(structure, key) && !draft->structure_at.line && key.part &&
            strchr("t~^", key.part) && !draft_find(draft, key_plain(STEM_A)))
            return FAIL_AT(error, block->at,
                           "%s seems to be of one half of a pair, but the other half, A, was not "
                           "read: write both halves in one notation",
                           key_name(key).text);
        if (!fits(structure, key))
            return FAIL_AT(error, block->at, "%s is no block of structure %s, which has %s",
                           key_name(key).text, structure_name(structure), BLOCKS_OF[structure]);
        weights.subscript[0] = 0;
        if ((key.subscript[0] == 0 || key.subscript[1] == 0) && !draft_find(draft, weights))
            return FAIL_AT(error, block->at,
                           "%s is of the non-stiff partition 0, whose weights b{0} are missing",
                           key_name(key).text);
        if (key.stem != STEM_A && key.subscript[0] > 0 && draft_find(draft, shared) &&
            !structure_is_repeating(structure))
            return FAIL_AT(error, block->at, "%s stands beside a shared %s: give one or the other",
                           key_name(key).text, key_name(shared).text);
    }
    return true;
}

static int highest_subscript(const Draft *draft) {
    int highest = 0;
    for (int i = 0; i < draft->block_count; i++)
        for (int k = 0; k < 2; k++)
            if (draft->blocks[i].key.subscript[k] > highest)
                highest = draft->blocks[i].key.subscript[k];
    return highest;
}

static Key subscripted(Stem stem, int partition) {
    return (Key){stem, 0, {partition, NO_PARTITION}};
}

static bool settle_repeating(Draft *draft, int partitions, Error *error) {
    int own = draft->tableau->partitions ? draft->tableau->partitions : partitions;
    int nodes = highest_subscript(draft);
    draft->tableau->partitions = partitions ? partitions : own;
    if (!nodes)
        return true;
    Position at = draft_find(draft, subscripted(STEM_C, nodes))->at;
    if (!own)
        return FAIL_AT(error, at, "nodes c{%d} need a line 'partitions = N'", nodes);
    if (nodes > own)
        return FAIL_AT(error, at, "c{%d} is given, but there are %d partitions", nodes, own);
    for (int q = 1; q <= own; q++) {
        DraftBlock *block = draft_find(draft, subscripted(STEM_C, q));
        if (!block)
            return FAIL_AT(error, at, "c{%d} is missing: give the nodes of all %d partitions", q,
                           own);
        if (draft->tableau->partitions != own) {
            ledger_spend_grid(&draft->ledger, &block->grid);
            draft_remove(draft, block);
            draft_note(draft, "the nodes c{q} are for %d partitions, and are left out", own);
        }
    }
    return true;
}

static bool check_stage_partition(const Draft *draft, int count, Error *error) {
    const Tableau *tableau = draft->tableau;
    if (!tableau->stage_count)
        return FAIL_AT(error, draft->structure_at,
                       "structure fsrk needs a line such as 'stage-partition = 2, 1, 2'");
    bool used[LIMIT_PARTITIONS + 1] = {false};
    for (int i = 0; i < tableau->stage_count; i++) {
        if (tableau->stage_partition[i] > count)
            return FAIL_AT(error, draft->stage_partition_at,
                           "stage %d is of partition %d, which has no blocks", i + 1,
                           tableau->stage_partition[i]);
        used[tableau->stage_partition[i]] = true;
    }
    for (int q = 1; q <= count; q++)
        if (!used[q])
            return FAIL_AT(error, draft->stage_partition_at,
                           "stage-partition gives no stage to partition %d", q);
    return true;
}

static bool check_partitions(const Draft *draft, int count, Error *error) {
    Position at = draft->blocks[0].at;
    if (count == 0)
        return FAIL_AT(error, at, "there is no partition 1: partitions count from 1");
    for (int q = 1; q <= count; q++) {
        bool shared = draft_find(draft, key_plain(STEM_B));
        if (!draft_find(draft, subscripted(shared ? STEM_A : STEM_B, q)))
            return FAIL_AT(error, at, "%s{%d} is missing: the blocks name %d partitions",
                           shared ? "A" : "b", q, count);
    }
    return draft->tableau->structure != STRUCTURE_FSRK ||
           check_stage_partition(draft, count, error);
}

static bool settle_fixed(Draft *draft, int partitions, Error *error) {
    Tableau *tableau = draft->tableau;
    int count = 1;
    if (tableau->structure == STRUCTURE_SPLITTING) {
        const DraftBlock *alpha = draft_find_stem(draft, STEM_ALPHA);
        count = grid_width(&alpha->grid);
        if (count > LIMIT_PARTITIONS)
            return FAIL_AT(error, alpha->at, "alpha passes the limit of %d partitions",
                           LIMIT_PARTITIONS);
    } else if (tableau->structure != STRUCTURE_RK) {
        count = highest_subscript(draft);
        if (!check_partitions(draft, count, error))
            return false;
    }
    bool file_differs = tableau->partitions && tableau->partitions != count;
    if (file_differs || (partitions && partitions != count))
        return FAIL_AT(error, (file_differs ? draft->partitions_at : (Position){0, 0}),
                       "this %s method has %d partition%s, not %d; only adi, parallel-adi and ldu "
                       "take any number",
                       structure_name(tableau->structure), count, count == 1 ? "" : "s",
                       file_differs ? tableau->partitions : partitions);
    tableau->partitions = count;
    return true;
}

static bool check_essentials(const Draft *draft, Error *error) {
    Structure structure = draft->tableau->structure;
    Position at = draft->blocks[0].at;
    if (structure == STRUCTURE_SPLITTING && !draft_find_stem(draft, STEM_ALPHA))
        return FAIL_AT(error, draft->structure_at, "a splitting needs its fractions, alpha");
    if (structure == STRUCTURE_SPLITTING && draft->block_count == 1)
        return true;
    if (!draft_find_stem(draft, STEM_A))
        return FAIL_AT(error, at, "the matrix A is missing");
    bool shared = structure_is_repeating(structure);
    if (shared ? !draft_find(draft, key_plain(STEM_B)) : !draft_find_stem(draft, STEM_B))
        return FAIL_AT(error, at, "the weights b are missing");
    return true;
}

bool structure_settle(Draft *draft, int partitions, Error *error) {
    if (!draft->block_count)
        return FAIL(error,
                    "found no tableau: expected a matrix A and weights b, or a Butcher array");
    if ((!draft->structure_at.line && !infer(draft, error)) || !check_essentials(draft, error))
        return false;
    if (!check_members(draft, error))
        return false;
    return structure_is_repeating(draft->tableau->structure)
               ? settle_repeating(draft, partitions, error)
               : settle_fixed(draft, partitions, error);
}
