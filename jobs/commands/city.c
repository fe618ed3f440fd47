// Opening a city to edit it, and writing it out.
#include "commands.h"

// A saved town is opened as it was, and to drop the user's options unsaid would mislead. Rows name
// the options that do apply, so one that is added later is refused until its row says otherwise.
static allot_status refuse_options(const alt_job *job, const char *path)
{
    char room[ALT_FLAG_ROOM];
    const char *given = alt_job_first_given(job, ALLOT_ROW_INPUT | ALLOT_ROW_FOR_SAVED, room);
    if (!given) return ALLOT_OK;
    return alt_io_fail_code(job->io, ALLOT_CODE_SAVED_TOWN,
                            "%s has its parcels already, so it takes no options for making them; "
                            "set parameters in the editor, or use allot subdivide (%s was given)",
                            path, given);
}

static allot_status read_city(alt_job *job, const char *path)
{
    allot_summary *shown = &job->summary->shown;
    bool saved;
    ALT_TRY(allot_io_is_project(job->io, path, &saved));
    if (saved) ALT_TRY(refuse_options(job, path));
    if (saved && alt_job_has(job, ALLOT_OPTION_IN_PLACE) && !alt_job_has(job, ALLOT_OPTION_OUTPUT))
        return allot_io_project_open(job->io, path, &shown->project);
    allot_io_town_options options = alt_job_town_options(job);
    return allot_io_city_read(job->io, path, &options, &shown->city);
}

static allot_status make_empty(alt_job *job)
{
    allot_city **city = &job->summary->shown.city;
    ALT_TRY(allot_city_new(job->context, city));
    for (allot_scope scope = ALLOT_SCOPE_LOTS; scope <= ALLOT_SCOPE_STREETS; scope++)
        ALT_TRY(allot_city_set_params(job->context, *city, scope, job->params[scope]));
    return ALLOT_OK;
}

static allot_status read_site(alt_job *job, const char *path)
{
    allot_io_site *site;
    allot_io_site_options options = {sizeof options,
                                     .layer = alt_job_text(job, ALLOT_OPTION_LAYER)};
    (void)allot_params_get_number(job->params[ALLOT_SCOPE_STREETS], "join", &job->io->gap);
    ALT_TRY(allot_io_site_read(job->io, path, &options, &site));
    allot_status status = allot_io_site_put(site, job->summary->shown.city);
    allot_io_site_free(site);
    return status;
}

// The options for reading and dividing a town mean nothing to an empty sheet or a site.
static void note_unused(const alt_job *job, const char *when)
{
    const allot_request *request = job->request;
    for (int32_t i = 0; i < request->setting_count; i++) {
        const allot_option_info *row = request->settings[i].row;
        bool used = row->flags & (ALLOT_ROW_INPUT | ALLOT_ROW_FOR_SAVED) ||
                    row->option == ALLOT_OPTION_PRESET || row->option == ALLOT_OPTION_SITE ||
                    (row->flags & ALLOT_ROW_COMMON && alt_job_has(job, ALLOT_OPTION_INPUT));
        if (!used) alt_job_note_unused(job, row->option, when);
    }
}

static allot_status open_city(alt_job *job)
{
    const char *path = alt_job_text(job, ALLOT_OPTION_INPUT);
    bool site = alt_job_has(job, ALLOT_OPTION_SITE);
    bool parcels = alt_job_has(job, ALLOT_OPTION_PARCELS);
    if (parcels && site)
        return alt_io_fail_code(job->io, ALLOT_CODE_CONFLICT,
                                "FILE is either --site or --parcels, and not both");
    if (parcels && !path)
        return alt_io_fail_code(job->io, ALLOT_CODE_MISSING_OPTION,
                                "--parcels needs a FILE of parcels");
    if (site && !path)
        return alt_io_fail_code(job->io, ALLOT_CODE_MISSING_OPTION,
                                "--site needs a FILE of land polygons");
    if (path && !site) return read_city(job, path);
    note_unused(job, site ? "with --site" : "without a FILE");
    if (!path && alt_job_has(job, ALLOT_OPTION_TERRAIN))
        return alt_io_fail_code(job->io, ALLOT_CODE_MISSING_OPTION,
                                "--terrain needs a FILE of land to lie under");
    // An empty sheet is in plain metres unless the user says otherwise.
    if (!path && !alt_job_has(job, ALLOT_OPTION_CRS)) ALT_TRY(allot_io_set_crs(job->io, "local"));
    ALT_TRY(make_empty(job));
    return site ? read_site(job, path) : ALLOT_OK;
}

allot_status alt_run_open(alt_job *job)
{
    allot_summary *shown = &job->summary->shown;
    alt_job_stage(job, "read");
    ALT_TRY(open_city(job));
    ALT_TRY(
        alt_job_count_city(job, shown->city ? shown->city : allot_io_project_city(shown->project)));
    const char *output = alt_job_text(job, ALLOT_OPTION_OUTPUT);
    if (!output) return ALLOT_OK;
    alt_job_stage(job, "write");
    ALT_TRY(allot_io_project_create(job->io, output, alt_job_has(job, ALLOT_OPTION_OVERWRITE),
                                    shown->city, &shown->project));
    shown->city = NULL;
    return ALLOT_OK;
}

allot_status alt_run_export(alt_job *job)
{
    const char *main_layer = alt_job_text(job, ALLOT_OPTION_MAIN_LAYER);
    ALT_TRY(alt_job_open_output(job, main_layer ? main_layer : "parcels"));
    if (!job->writer)
        return alt_io_fail_code(job->io, ALLOT_CODE_MISSING_OPTION, "export needs an output");
    const allot_city *city = job->request->memory.city;
    if (city) alt_job_note_unused(job, ALLOT_OPTION_LAYER, "for a city");
    else {
        alt_job_stage(job, "read");
        ALT_TRY(read_city(job, alt_job_text(job, ALLOT_OPTION_INPUT)));
        city = job->summary->shown.city;
    }
    ALT_TRY(alt_job_count_city(job, city));
    alt_job_stage(job, "write");
    ALT_TRY(alt_job_has(job, ALLOT_OPTION_ONLY_LAYOUT)
                ? allot_io_city_write_layout(job->writer, city)
                : allot_io_city_write(job->writer, city));
    return allot_io_writer_commit(job->writer);
}
