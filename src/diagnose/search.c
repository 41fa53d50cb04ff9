/* The searches for one wrong value, and for suspect rows. */
#include "diagnose/search.h"

#include <stdlib.h>

#include "base/memory.h"
#include "diagnose/solve.h"

enum {
    NEAR_STARTS = 2, /* for a name: its value, and the opposite */
    ROW_GAIN = 100   /* a heuristic: fitting a suspect row must divide the misfit by this */
};

/* Once a plausible correction is known, only a small share of the work goes to alternatives. */
bool search_singles(TypoSearch *search, double budget) {
    Sample *sample = &search->sample;
    double start = sample->work;
    for (const Site *site = search->sites; site < search->sites + search->site_count; site++) {
        if (sample->work - start > (corrections_explain(search->result, 1) ? budget / 16 : budget))
            return false;
        NumberList starts = {0};
        solve_starts(&starts, sample, site);
        for (int k = 0; k < starts.count; k++)
            if (site->kind != SITE_SOURCE || k < NEAR_STARTS ||
                !corrections_explain(search->result, 1))
                correction_try_values(search, site, &starts.items[k], 1);
        list_clear(&starts, sample->ring);
    }
    return true;
}

static void list_faulty_rows(StringList *rows, const Tableau *tableau) {
    RowFault *faults = NULL;
    int count = tableau_has_role(tableau, ROLE_NODES) ? sites_faulty_rows(&faults, tableau) : 0;
    for (int k = 0; count <= FEW_ROWS && k < count; k++) {
        Text text = {0};
        row_fault_print(&text, &faults[k]);
        string_list_add(rows, text_take(&text));
    }
    free(faults);
}

static Fit fit_row(TypoSearch *search, const Block *block, int row) {
    Sample *sample = &search->sample;
    int first = block->first + row * block->columns;
    Site *sites = NEW(Site, block->columns);
    NumberList values = {0};
    for (const Site *site = search->sites; site < search->sites + search->site_count; site++) {
        if (site->kind != SITE_ENTRY || site->entry < first ||
            site->entry >= first + block->columns)
            continue;
        sites[values.count] = *site;
        sample_written_value(list_append(&values, sample->ring), sample, site);
    }
    Fit fit = solve_jointly(values.items, NULL, sample, sites, values.count);
    list_clear(&values, sample->ring);
    free(sites);
    return fit;
}

void search_suspect_rows(TypoSearch *search) {
    const Tableau *tableau = search->tableau;
    Sample *sample = &search->sample;
    StringList *rows = &search->result->rows;
    list_faulty_rows(rows, tableau);
    if (rows->count > 0)
        return;
    double limit = sample->work + LIMIT_TYPO_ROW_WORK;
    WideFloat misfit = solve_jointly(NULL, NULL, sample, NULL, 0).misfit;
    bool any_passes = false; /* then only such rows are listed */
    for (const Block *b = tableau->blocks; b < tableau->blocks + tableau->block_count; b++)
        for (int i = 0; i < b->rows && sample->work < limit && b->columns <= LIMIT_TYPO_ROW_LENGTH;
             i++) {
            Fit fit = fit_row(search, b, i);
            if (fit.passes && !any_passes)
                string_list_clear(rows);
            any_passes |= fit.passes;
            if (any_passes ? !fit.passes : !wide_lt(wide_mul_d(fit.misfit, ROW_GAIN), misfit))
                continue;
            Text text = {0};
            if (b->rows > 1)
                text_printf(&text, "row %d of ", i + 1);
            text_printf(&text, "%s could account for %s", b->name,
                        fit.passes ? "the failure on its own" : "most of the failure");
            string_list_add(rows, text_take(&text));
        }
    if (rows->count > FEW_ROWS)
        string_list_clear(rows);
}
