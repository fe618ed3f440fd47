#include "plat.h"

static void show(alt_job *job, const allot_plat *plat)
{
    job->summary->shown.plat = plat;
    job->summary->shown.yield = allot_plat_yield(plat);
}

allot_status alt_job_read_plat(alt_job *job, bool fields)
{
    bool checks = job->request->command == ALLOT_COMMAND_CHECK;
    allot_io_plat_options options = {.size = sizeof options,
                                     .layer = alt_job_text(job, ALLOT_OPTION_LAYER),
                                     .streets = alt_job_text(job, ALLOT_OPTION_STREETS),
                                     .boundary = alt_job_text(job, ALLOT_OPTION_BOUNDARY),
                                     .exclude = alt_job_text(job, ALLOT_OPTION_EXCLUDE),
                                     .entrances = alt_job_text(job, ALLOT_OPTION_ENTRANCES),
                                     .keep = alt_job_text(job, ALLOT_OPTION_KEEP),
                                     .zones = alt_job_text(job, ALLOT_OPTION_ZONES),
                                     .zone_table = alt_job_text(job, ALLOT_OPTION_ZONE_TABLE),
                                     .width_field = alt_job_text(job, ALLOT_OPTION_WIDTH_FIELD),
                                     .classes = alt_job_text(job, ALLOT_OPTION_CLASSES),
                                     .exclude_width =
                                         alt_job_number(job, ALLOT_OPTION_EXCLUDE_WIDTH),
                                     .street_width = alt_job_number(job, ALLOT_OPTION_STREET_WIDTH),
                                     .standard = job->params[ALLOT_SCOPE_STANDARD],
                                     .no_standard = !checks,
                                     .fields = fields};
    if (!options.exclude) alt_job_note_unused(job, ALLOT_OPTION_EXCLUDE_WIDTH, "without --exclude");
    if (options.zone_table && !options.zones)
        return alt_io_fail_code(job->io, ALLOT_CODE_MISSING_OPTION, "--zone-table needs --zones");
    // A street that does not say how wide it is gets the benefit of the doubt.
    (void)allot_params_get_number(options.standard, "street_width", &options.street_width);
    ALT_TRY(allot_io_plat_read(job->io, alt_job_text(job, ALLOT_OPTION_INPUT), &options,
                               &job->summary->read_plat));
    show(job, allot_io_plat_get(job->summary->read_plat));
    return ALLOT_OK;
}

allot_status alt_job_take_plat(alt_job *job, const allot_city *city)
{
    ALT_TRY(allot_city_plat(job->context, city, &job->summary->city_plat));
    show(job, job->summary->city_plat);
    return ALLOT_OK;
}

allot_status alt_job_check_plat(alt_job *job, const allot_check_options *options)
{
    alt_summary *summary = job->summary;
    ALT_TRY(allot_plat_check(job->context, summary->shown.plat, options, &summary->check));
    summary->shown.check = summary->check;
    ALT_COUNTED(summary, breach_count, allot_check_count(summary->check));
    int32_t count = (int32_t)summary->shown.breach_count;
    allot_point *places = ALT_NEW(&summary->arena, allot_point, count);
    ALT_NEED(summary->shown.breach_places = places);
    for (int32_t i = 0; i < count; i++) places[i] = allot_check_breach(summary->check, i)->place;
    alt_io_enter();
    alt_io_places_as_input(job->io, places, count);
    return alt_io_leave(job->io, ALLOT_OK);
}

allot_status alt_job_add_breaches(alt_job *job, allot_io_table *table)
{
    const allot_breach *breach;
    for (int64_t i = 0; table && (breach = allot_check_breach(job->summary->check, i)); i++)
        ALT_TRY(allot_io_add_breach(table, breach));
    return ALLOT_OK;
}
