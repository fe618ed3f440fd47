// The first steps of a town by themselves: its streets, and the blocks between them.
#include "commands.h"

allot_status alt_run_streets(alt_job *job)
{
    ALT_TRY(alt_job_open_output(job, "streets"));
    ALT_TRY(alt_job_read_town(job, ALLOT_IO_LINE));
    ALT_COUNTED(job->summary, streets, allot_io_town_street_count(job->town));
    ALT_TRY(allot_io_town_declare(job->town, job->writer));
    return alt_job_finish_output(job);
}

allot_status alt_run_blocks(alt_job *job)
{
    ALT_TRY(alt_job_open_output(job, "blocks"));
    ALT_TRY(alt_job_load_town(job, ALLOT_IO_LINE));
    alt_job_stage(job, "write");
    for (int64_t i = 0; i < job->summary->shown.blocks; i++)
        ALT_TRY(allot_io_town_add_block(job->town, i, NULL));
    return alt_job_finish_output(job);
}
