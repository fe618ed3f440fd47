// Any parcels and streets, or a city, against a standard.
#include "../plat.h"
#include "commands.h"

#include "base/path.h"
#include "base/values.h"
#include "terrain/terrain.h"

#include <string.h>

static allot_status open_output(alt_job *job, allot_io_output **page)
{
    const char *path = alt_job_text(job, ALLOT_OPTION_OUTPUT);
    if (path && (alt_io_ends_with(path, ".html") || alt_io_ends_with(path, ".htm"))) {
        alt_job_note_unused(job, ALLOT_OPTION_OUTPUT_LAYER, "for a page");
        alt_job_note_unused(job, ALLOT_OPTION_OUTPUT_CRS, "for a page");
        return alt_job_open_file(job, ALLOT_OPTION_OUTPUT, page);
    }
    allot_status status = alt_job_open_output(job, "breaches");
    if (status == ALLOT_OK || allot_context_code(job->context) != ALLOT_CODE_UNKNOWN_FORMAT)
        return status;
    return alt_io_fail_code(job->io, ALLOT_CODE_UNKNOWN_FORMAT, "%s; or, for a page, .html",
                            allot_context_error(job->context));
}

static allot_status take_city(alt_job *job, const allot_city *city)
{
    for (int32_t i = 0; i < job->request->setting_count; i++) {
        const alt_setting *setting = &job->request->settings[i];
        char flag[ALT_FLAG_ROOM];
        if (setting->text && !(setting->row->flags & ALLOT_ROW_FOR_SAVED) &&
            setting->row->option != ALLOT_OPTION_PRESET)
            return alt_io_fail_code(job->io, ALLOT_CODE_CONFLICT,
                                    "a city has its lots and streets, so it takes no %s",
                                    alt_flag_of(setting->row, flag));
    }
    return alt_job_take_plat(job, city);
}

static allot_status read_terrain(alt_job *job, allot_terrain *out)
{
    const allot_city *city = job->request->memory.city;
    *out = city ? allot_city_terrain(city) : (allot_terrain){0};
    if (!alt_job_has(job, ALLOT_OPTION_TERRAIN) && (city || !alt_io_has_terrain(job->io)))
        return ALLOT_OK;
    const allot_plat *plat = job->summary->shown.plat;
    alt_io_land land = ALT_IO_NO_LAND;
    for (int64_t i = 0, count = allot_plat_count(plat); i < count; i++) {
        const allot_parcel *parcel = allot_plat_parcel(plat, i);
        if (parcel) alt_io_land_add_polygon(&land, &parcel->outline, count);
    }
    allot_polygon line;
    for (int64_t i = 0; allot_plat_street(plat, i, &line); i++)
        land.box = alt_extent_join(land.box, alt_polygon_extent(&line));
    return alt_io_land_terrain(job->io, &land, out);
}

static void note_rules(const alt_job *job)
{
    const allot_rule *rule;
    bool has_limit = false, has_width = false;
    for (int32_t i = 0; (rule = allot_check_rule(job->summary->check, i)); i++) {
        has_limit |= *rule->unit || isfinite(rule->limit);
        has_width |= strncmp(rule->name, "width_", strlen("width_")) == 0;
    }
    if (!has_limit)
        alt_io_notice(job->io, "no limits were given, and the input has none; give a standard with "
                               "--preset, or options such as --area-min");
    if (!has_width && allot_params_get(job->request->params[ALLOT_SCOPE_STANDARD], "width_at"))
        alt_io_notice_code(job->io, ALLOT_NOTE_NOT_USED,
                           "width_at is not used without width_min or width_max");
}

static allot_status judge(alt_job *job)
{
    allot_terrain terrain;
    ALT_TRY(read_terrain(job, &terrain));
    const allot_params *given = job->params[ALLOT_SCOPE_STANDARD];
    bool zoned = alt_job_has(job, ALLOT_OPTION_ZONES);
    allot_check_options options = {.size = sizeof options, .ground = terrain.ground};
    // A plat that was read has taken the standard in, together with its zones.
    if (job->request->memory.city) options.standard = given;
    // A terrain that was only saved with the file belongs to the file's own standard.
    if (alt_job_has(job, ALLOT_OPTION_TERRAIN) || !(zoned || allot_standard_has_limits(given))) {
        options.grade_max = terrain.grade_max;
        options.cut_max = terrain.cut_max;
    }
    alt_job_stage(job, "check");
    ALT_COUNTED(job->summary, lots, job->summary->shown.yield->lots);
    ALT_TRY(alt_job_check_plat(job, &options));
    note_rules(job);
    return ALLOT_OK;
}

static allot_status write_page(alt_job *job, allot_io_output *page)
{
    const char *name = alt_job_text(job, ALLOT_OPTION_TITLE);
    const char *path = alt_job_text(job, ALLOT_OPTION_INPUT);
    if (!name && path) name = alt_path_name(path);
    alt_job_stage(job, "write");
    ALT_TRY(
        allot_io_write_check(job->io, page, job->summary->shown.plat, job->summary->check, name));
    return allot_io_output_commit(page);
}

static allot_status check(alt_job *job, allot_io_output **page)
{
    ALT_TRY(open_output(job, page));
    alt_job_stage(job, "read");
    const allot_city *city = job->request->memory.city;
    ALT_TRY(city ? take_city(job, city) : alt_job_read_plat(job, false));
    ALT_TRY(judge(job));
    if (*page) return write_page(job, *page);
    alt_job_note_unused(job, ALLOT_OPTION_TITLE, "unless the output is a page");
    allot_io_table *table;
    ALT_TRY(allot_io_declare_breaches(job->writer, &table));
    ALT_TRY(alt_job_add_breaches(job, table));
    return alt_job_finish_output(job);
}

allot_status alt_run_check(alt_job *job)
{
    allot_io_output *page = NULL;
    allot_status status = check(job, &page);
    allot_io_output_free(page);
    return status;
}
