// A result, or a city, as a map.
#include "../terrain.h"
#include "commands.h"

#define CITY_PATH "the town" // Under which a city's layers are lent, and messages name them.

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
                                .overwrite = alt_job_has(job, ALLOT_OPTION_OVERWRITE)};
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
    return draw(job, reader, CITY_PATH);
}

allot_status alt_run_render(alt_job *job)
{
    if (!alt_job_has(job, ALLOT_OPTION_OUTPUT))
        return alt_io_fail_code(job->io, ALLOT_CODE_MISSING_OPTION,
                                "render needs -o map.svg or -o map.png");
    alt_job_stage(job, "render");
    if (!job->request->memory.city)
        return draw(job, job->io, alt_job_text(job, ALLOT_OPTION_INPUT));
    allot_io *reader;
    ALT_TRY(allot_io_new(job->context, &reader));
    allot_status status = draw_city(job, reader);
    allot_io_free(reader);
    return status;
}
