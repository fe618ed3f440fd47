#include "summary.h"

#include "base/assert.h"
#include "base/os.h"
#include "base/values.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

alt_summary *alt_summary_new(void)
{
    alt_summary *summary = calloc(1, sizeof *summary);
    if (summary) summary->stage = -1;
    return summary;
}

void allot_summary_free(allot_summary *summary)
{
    if (!summary) return;
    allot_city_free(summary->city);
    allot_io_project_free(summary->project);
    free(summary->glb);
    alt_summary *whole = (alt_summary *)summary;
    allot_check_free(whole->check);
    allot_io_plat_free(whole->read_plat);
    allot_plat_free(whole->city_plat);
    alt_arena_free(&whole->arena);
    free(summary);
}

void alt_summary_stage(alt_summary *summary, const char *name)
{
    double now = alt_os_seconds();
    if (summary->stage >= 0) summary->stages[summary->stage].seconds += now - summary->stage_began;
    summary->stage_began = now;
    summary->stage = -1;
    if (!name) return;
    int32_t at = 0;
    while (at < summary->stage_count && strcmp(summary->stages[at].name, name) != 0) at++;
    ALT_ASSERT(at < ALT_MOST_STAGES);
    if (at == summary->stage_count) summary->stages[summary->stage_count++].name = name;
    summary->stage = at;
}

void alt_summary_add(alt_summary *summary, const char *name, allot_value value)
{
    ALT_ASSERT(summary->figure_count < ALT_MOST_FIGURES);
    if (value.type == ALLOT_TYPE_REAL && !isfinite(value.real)) return;
    summary->figures[summary->figure_count].name = name;
    summary->figures[summary->figure_count++].value = value;
}

void alt_summary_tally(alt_summary *summary, const allot_parcel *parcel)
{
    summary->shown.parcels++;
    for (int bit = 0; bit < ALT_FLAG_BITS && parcel->flags >> bit; bit++)
        summary->shown.flagged[bit] += parcel->flags >> bit & 1;
}

void alt_summary_add_tally(alt_summary *summary)
{
    alt_summary_add(summary, "parcels", alt_io_integer(summary->shown.parcels));
    for (int bit = 0; bit < ALT_FLAG_BITS; bit++) {
        const char *flag = allot_flag_name((allot_flag)(1 << bit));
        if (flag) alt_summary_add(summary, flag, alt_io_integer(summary->shown.flagged[bit]));
    }
}

bool allot_summary_figure(const allot_summary *summary, int32_t index, const char **name,
                          allot_value *value)
{
    const alt_summary *whole = (const alt_summary *)summary;
    if (index < 0 || index >= whole->figure_count) return false;
    *name = whole->figures[index].name;
    *value = whole->figures[index].value;
    return true;
}

bool allot_summary_stage(const allot_summary *summary, int32_t index, const char **name,
                         double *seconds)
{
    const alt_summary *whole = (const alt_summary *)summary;
    if (index < 0 || index >= whole->stage_count) return false;
    *name = whole->stages[index].name;
    *seconds = whole->stages[index].seconds;
    return true;
}
