// Divides the streets in one file into parcels in another, as `allot subdivide` does.
#include <allot_jobs.h>
#include <stdio.h>

int main(int argc, char **argv)
{
    if (argc != 3) {
        (void)fprintf(stderr, "usage: run_job STREETS OUT.gpkg\n");
        return 2;
    }
    allot_context *context = allot_context_new(NULL);
    if (!context) return 1;
    allot_io *io = NULL;
    allot_request *request = NULL;
    allot_summary *summary = NULL;
    bool failed = allot_io_new(context, &io) ||
                  allot_request_new(context, ALLOT_COMMAND_SUBDIVIDE, &request) ||
                  allot_request_set_text(request, ALLOT_OPTION_INPUT, argv[1]) ||
                  allot_request_set_text(request, ALLOT_OPTION_OUTPUT, argv[2]) ||
                  allot_request_set_param(request, "area_max", "600") ||
                  allot_job_run(io, request, &summary);

    for (int32_t i = 0; io && allot_io_note(io, i); i++) printf("%s\n", allot_io_note(io, i));
    if (!failed) printf("%lld parcels\n", (long long)summary->parcels);
    else if (allot_context_code(context) == ALLOT_CODE_NO_LAND) printf("no parcels\n");
    else (void)fprintf(stderr, "%s\n", allot_context_error(context));

    allot_summary_free(summary);
    allot_request_free(request);
    allot_io_free(io);
    allot_context_free(context);
    return failed;
}
