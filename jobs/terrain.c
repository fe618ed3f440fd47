#include "terrain.h"

// The option if it is set, else the parameter of a plan or a preset. NULL if neither is.
static const double *limit_of(const alt_job *job, allot_option option, const char *name,
                              double *room)
{
    *room = alt_job_number(job, option);
    bool set = alt_job_has(job, option) ||
               allot_params_get_number(job->params[ALLOT_SCOPE_PLAN], name, room);
    return set ? room : NULL;
}

allot_status alt_job_start_terrain(const alt_job *job, allot_io *io)
{
    double grade, cut;
    allot_io_terrain_options options = {
        .size = sizeof options,
        .paths = alt_request_setting(job->request, ALLOT_OPTION_TERRAIN)->list,
        .field = alt_job_text(job, ALLOT_OPTION_TERRAIN_FIELD),
        .unit = alt_job_text(job, ALLOT_OPTION_TERRAIN_UNIT),
        .grade_max = limit_of(job, ALLOT_OPTION_GRADE_MAX, "grade_max", &grade),
        .cut_max = limit_of(job, ALLOT_OPTION_CUT_MAX, "cut_max", &cut)};
    return allot_io_set_terrain(io, &options);
}

static void note_level_land(const alt_job *job)
{
    static const char when[] = "without --terrain";
    static const struct {
        allot_scope scope;
        const char *name;
    } params[] = {{ALLOT_SCOPE_LOTS, "slope_max"},
                  {ALLOT_SCOPE_LAYOUT, "contour_weight"},
                  {ALLOT_SCOPE_PLAN, "grade_max"},
                  {ALLOT_SCOPE_PLAN, "cut_max"}};
    alt_job_note_unused(job, ALLOT_OPTION_GRADE_MAX, when);
    alt_job_note_unused(job, ALLOT_OPTION_CUT_MAX, when);
    for (int32_t i = 0; i < ALT_COUNT(params); i++)
        if (allot_params_get(job->request->params[params[i].scope], params[i].name))
            alt_io_notice_code(job->io, ALLOT_NOTE_NOT_USED, "%s is not used %s", params[i].name,
                               when);
}

void alt_job_finish_terrain(alt_job *job)
{
    const alt_io_terrain *t = &job->io->terrain;
    const allot_in_memory *memory = &job->request->memory;
    const allot_city *city = memory->city ? memory->city : memory->planned;
    if (!t->paths) {
        alt_job_note_unused(job, ALLOT_OPTION_TERRAIN_FIELD, "without --terrain");
        alt_job_note_unused(job, ALLOT_OPTION_TERRAIN_UNIT, "without --terrain");
    }
    if (!t->paths && !t->saved.bytes && !(city && allot_city_terrain(city).ground))
        note_level_land(job);
    if (!t->graded) return;
    ALT_MEASURED(job->summary, steepest_grade, t->grading.grade, 100);
    ALT_MEASURED(job->summary, deepest_cut, t->grading.cut, 100);
    ALT_MEASURED(job->summary, least_cut, t->grading.least_cut, 100);
    ALT_MEASURED(job->summary, cut_volume, t->grading.cut_volume, 1);
    ALT_MEASURED(job->summary, fill_volume, t->grading.fill_volume, 1);
    alt_io_notice(job->io,
                  "the volumes of cut and fill are rough: level sections across each street's "
                  "right of way, at most 5 m apart, with no banks and no work on the lots");
}
