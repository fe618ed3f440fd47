// A result, or a city, as a map, a sheet or a CAD drawing.
#include "../terrain.h"
#include "commands.h"

#define CITY_PATH "the town" // Under which a city's layers are lent, and messages name them.

// The options go over the preset, in the job's own parameters. `*out` is NULL if none is set.
static allot_status find_setbacks(alt_job *job, const allot_params **out)
{
    static const struct {
        allot_option option;
        const char *param;
    } yards[] = {{ALLOT_OPTION_SETBACK_FRONT, "setback_front"},
                 {ALLOT_OPTION_SETBACK_SIDE, "setback_side"},
                 {ALLOT_OPTION_SETBACK_REAR, "setback_rear"},
                 {ALLOT_OPTION_SETBACK_FLANK, "setback_flank"}};
    allot_params *params = job->params[ALLOT_SCOPE_MASSING];
    *out = NULL;
    for (int32_t i = 0; i < ALT_COUNT(yards); i++) {
        if (alt_job_has(job, yards[i].option))
            ALT_TRY(allot_params_set_number(job->context, params, yards[i].param,
                                            alt_job_number(job, yards[i].option)));
        if (allot_params_get(params, yards[i].param)) *out = params;
    }
    if (!*out) alt_job_note_unused(job, ALLOT_OPTION_PRESET, "here, as it has no setbacks");
    return ALLOT_OK;
}

static allot_status draw(alt_job *job, allot_io *io, const char *input)
{
    const alt_setting *center = alt_request_setting(job->request, ALLOT_OPTION_CENTER);
    allot_point size = alt_request_setting(job->request, ALLOT_OPTION_SIZE)->numbers;
    allot_io_map_options map = {.size = sizeof map,
                                .layer = alt_job_text(job, ALLOT_OPTION_LAYER),
                                .color = alt_job_text(job, ALLOT_OPTION_COLOR),
                                .title = alt_job_text(job, ALLOT_OPTION_TITLE),
                                .center = center->text ? &center->numbers : NULL,
                                .metres = alt_job_number(job, ALLOT_OPTION_METRES),
                                .width = (int32_t)size.x,
                                .height = (int32_t)size.y,
                                .no_legend = alt_job_has(job, ALLOT_OPTION_NO_LEGEND),
                                .no_scale = alt_job_has(job, ALLOT_OPTION_NO_SCALE),
                                .overwrite = alt_job_has(job, ALLOT_OPTION_OVERWRITE),
                                .subtitle = alt_job_text(job, ALLOT_OPTION_SUBTITLE),
                                .streets = alt_job_text(job, ALLOT_OPTION_STREETS),
                                .contours = alt_job_number(job, ALLOT_OPTION_CONTOURS),
                                .sheet = alt_job_text(job, ALLOT_OPTION_SHEET),
                                .scale = alt_job_text(job, ALLOT_OPTION_SCALE),
                                .beside = alt_job_text(job, ALLOT_OPTION_BESIDE),
                                .labels = alt_job_has(job, ALLOT_OPTION_LABELS)};
    ALT_TRY(find_setbacks(job, &map.setbacks));
    int64_t drawn;
    ALT_TRY(allot_io_render(io, input, alt_job_text(job, ALLOT_OPTION_OUTPUT), &map, &drawn));
    ALT_COUNTED(job->summary, features, drawn);
    return ALLOT_OK;
}

// The city is written to frames, and `reader` reads those as it would the saved file. So the map is
// the same as that of the file, and the city's own allot_io is left with no loans.
static allot_status draw_city(alt_job *job, allot_io *reader)
{
    ALT_TRY(allot_io_frame_writer_new(job->io, NULL, &job->writer));
    ALT_TRY(allot_io_city_write(job->writer, job->request->memory.city));
    ALT_TRY(allot_io_writer_commit(job->writer));
    const allot_io_frame *frame;
    for (int32_t i = 0; (frame = allot_io_writer_frame(job->writer, i)); i++)
        ALT_TRY(allot_io_lend(reader, CITY_PATH, frame));
    ALT_TRY(alt_job_start_terrain(job, reader));
    allot_io_on_cancel(reader, job->io->cancel, job->io->cancel_user);
    if (alt_job_has(job, ALLOT_OPTION_OUTPUT_CRS))
        ALT_TRY(allot_io_set_output_crs(reader, alt_job_text(job, ALLOT_OPTION_OUTPUT_CRS)));
    allot_status status = draw(job, reader, CITY_PATH);
    for (int32_t i = 0; i < reader->notes.count; i++)
        alt_io_notice_code(job->io, reader->notes.items[i].code, "%s", reader->notes.items[i].text);
    return status;
}

allot_status alt_run_render(alt_job *job)
{
    if (!alt_job_has(job, ALLOT_OPTION_OUTPUT))
        return alt_io_fail_code(job->io, ALLOT_CODE_MISSING_OPTION,
                                "render needs -o and a file that ends in .pdf, .dxf, .svg or .png");
    alt_job_stage(job, "render");
    if (!job->request->memory.city)
        return draw(job, job->io, alt_job_text(job, ALLOT_OPTION_INPUT));
    allot_io *reader;
    ALT_TRY(allot_io_new(job->context, &reader));
    allot_status status = draw_city(job, reader);
    allot_io_free(reader);
    return status;
}
