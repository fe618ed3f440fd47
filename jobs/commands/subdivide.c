// A town into parcels. A fresh one is streamed: each block's parcels are written and dropped as
// they come, so memory does not grow with their number. One that follows an earlier result needs a
// city, which matches the new parcels with the old.
#include "commands.h"

enum { LAND = ALLOT_IO_LINE | ALLOT_IO_POLYGON };

static allot_status receive(void *user, int64_t index, const allot_parcels *parcels)
{
    alt_job *job = user;
    for (int64_t i = 0; i < allot_parcels_count(parcels); i++)
        alt_summary_tally(job->summary, allot_parcels_get(parcels, i));
    if (!job->writer) return ALLOT_OK;
    alt_job_stage(job, "write");
    ALT_TRY(allot_io_town_add_block(job->town, index, allot_parcels_style(parcels)));
    ALT_TRY(allot_io_town_add_parcels(job->town, index, parcels));
    alt_job_stage(job, "subdivide");
    return ALLOT_OK;
}

static allot_status divide_afresh(alt_job *job)
{
    ALT_TRY(alt_job_load_town(job, LAND));
    uint32_t columns = allot_io_terrain(job->io).ground ? ALLOT_IO_HEIGHT | ALLOT_IO_SLOPE : 0;
    ALT_TRY(allot_io_town_declare_parcels(job->town, job->writer, columns));
    alt_job_stage(job, "subdivide");
    ALT_TRY(allot_blocks_split(job->context, allot_io_town_blocks(job->town),
                               allot_io_town_params(job->town, ALLOT_SCOPE_LOTS), receive, job));
    alt_summary_add_tally(job->summary);
    return alt_job_finish_output(job);
}

static allot_status write_city(alt_job *job, const allot_city *city, const int64_t changes[3])
{
    ALT_TRY(alt_job_count_city(job, city));
    ALT_COUNTED(job->summary, made, changes[ALLOT_CHANGE_MADE]);
    ALT_COUNTED(job->summary, changed, changes[ALLOT_CHANGE_CHANGED]);
    ALT_COUNTED(job->summary, gone, changes[ALLOT_CHANGE_RETIRED]);
    ALT_COUNTED(job->summary, retired, allot_city_count(city, ALLOT_LAYER_RETIRED));
    alt_job_stage(job, "write");
    ALT_TRY(allot_io_city_write(job->writer, city));
    return allot_io_writer_commit(job->writer);
}

static allot_status follow(alt_job *job, const char *previous)
{
    alt_job_stage(job, "read");
    for (allot_scope scope = ALLOT_SCOPE_LOTS; scope <= ALLOT_SCOPE_STREETS; scope++)
        ALT_TRY(allot_io_city_settings(job->io, previous, scope, job->params[scope]));
    ALT_TRY(alt_job_read_town(job, LAND));
    alt_job_stage(job, "subdivide");
    allot_city *city;
    int64_t changes[3];
    ALT_TRY(allot_io_city_follow(job->town, previous, changes, &city));
    allot_status status = write_city(job, city, changes);
    allot_city_free(city);
    return status;
}

allot_status alt_run_subdivide(alt_job *job)
{
    const char *previous = alt_job_text(job, ALLOT_OPTION_PREVIOUS);
    ALT_TRY(alt_job_open_output(job, "parcels"));
    return previous ? follow(job, previous) : divide_afresh(job);
}
