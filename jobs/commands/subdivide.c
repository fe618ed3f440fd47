// A town into parcels. A fresh one is streamed: each block's parcels are written and dropped as
// they come, so memory does not grow with their number. One that follows an earlier result needs a
// city, which matches the new parcels with the old.
#include "commands.h"
#include "town/town.h"

#include "base/values.h"

enum { LAND = ALLOT_IO_LINE | ALLOT_IO_POLYGON };

typedef struct {
    alt_job *job;
    // Of a cadastre. The blocks that are pieces of one polygon follow each other.
    const allot_io_feature *polygon;
    int64_t lots; // On that polygon so far.
    int64_t before, gained;
    int64_t alleys;
} stream;

static void count_gain(stream *s, int64_t index, const allot_parcels *parcels)
{
    const allot_io_feature *polygon = s->job->town->block_origins.items[index].feature;
    if (polygon != s->polygon) {
        s->before++;
        s->polygon = polygon;
        s->lots = 0;
    }
    for (int64_t i = 0; i < allot_parcels_count(parcels); i++)
        if (allot_parcels_get(parcels, i)->kind == ALLOT_KIND_LOT) s->gained += s->lots++ > 0;
}

static allot_status receive(void *user, int64_t index, const allot_parcels *parcels)
{
    stream *s = user;
    alt_job *job = s->job;
    for (int64_t i = 0; i < allot_parcels_count(parcels); i++)
        alt_summary_tally(job->summary, allot_parcels_get(parcels, i));
    if (job->town->is_cadastre && index < job->town->block_origins.count)
        count_gain(s, index, parcels);
    s->alleys += allot_parcels_alleys(parcels).lines.ring_count;
    if (!job->writer) return ALLOT_OK;
    alt_job_stage(job, "write");
    ALT_TRY(allot_io_town_add_block(job->town, index, allot_parcels_style(parcels)));
    ALT_TRY(allot_io_town_add_parcels(job->town, index, parcels));
    alt_job_stage(job, "subdivide");
    return ALLOT_OK;
}

// A preset may have it for the sake of massing.
static void note_unused_setback(const alt_job *job)
{
    if (!job->town->buildings &&
        allot_params_get(job->request->params[ALLOT_SCOPE_LOTS], "setback_side"))
        alt_io_notice_code(job->io, ALLOT_NOTE_NOT_USED,
                           "--setback-side is not used without --buildings");
}

static void report_alleys(alt_job *job, int64_t alleys)
{
    double width = 0;
    (void)allot_params_get_number(allot_io_town_params(job->town, ALLOT_SCOPE_LOTS), "alley_width",
                                  &width);
    if (alleys > 0) alt_summary_add(job->summary, "alleys", alt_io_integer(alleys));
    else if (width > 0)
        alt_io_notice_code(job->io, ALLOT_NOTE_NOT_USED,
                           "alley_width changes nothing, as no block has two rows of lots, or "
                           "land behind a row, with a way from there to a street");
}

static allot_status divide_afresh(alt_job *job)
{
    stream s = {.job = job};
    ALT_TRY(alt_job_load_town(job, LAND));
    note_unused_setback(job);
    allot_params_advise(job->context, allot_io_town_params(job->town, ALLOT_SCOPE_LOTS));
    uint32_t columns = allot_io_terrain(job->io).ground ? ALLOT_IO_HEIGHT | ALLOT_IO_SLOPE : 0;
    ALT_TRY(allot_io_town_declare_parcels(job->town, job->writer, columns));
    alt_job_stage(job, "subdivide");
    ALT_TRY(allot_blocks_split(job->context, allot_io_town_blocks(job->town),
                               allot_io_town_params(job->town, ALLOT_SCOPE_LOTS), receive, &s));
    report_alleys(job, s.alleys);
    alt_summary_add_tally(job->summary);
    if (s.before > 0) {
        ALT_COUNTED(job->summary, before, s.before);
        ALT_COUNTED(job->summary, after, s.before + s.gained);
        ALT_COUNTED(job->summary, gained, s.gained);
    }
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
    allot_params_advise(job->context, allot_io_town_params(job->town, ALLOT_SCOPE_LOTS));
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
