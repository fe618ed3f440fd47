// The steps that commands on a town have in common.
#include "cli.h"

const cli_option cli_street_options[] = {
    {"width-field", "NAME", "The field with a street's whole width (default: width)"},
    {"classes", "A,B,...", "The OpenStreetMap highway classes that are streets"},
    {"boundary", "FILE", "Polygons that close the blocks at the town's edge, and clip them"},
    {"exclude", "FILE", "Polygons to take out of the blocks, such as water"},
    {"preset", "NAME|FILE", "Parameters from a JSON file, or one of"},
    {0}};

const cli_option cli_zone_options[] = {
    {"streets", "FILE", "Street lines for the edges of blocks that are given as polygons"},
    {"zones", "FILE", "Polygons whose fields set parameters for the blocks in them"},
    {"map", "NAME=FILE", "A raster that sets one parameter; may be repeated"},
    {0}};

allot_status cli_open_output(cli_job *job, const char *main_layer)
{
    const char *path = cli_text(job, "output");
    allot_io_write_options options = {.size = sizeof options,
                                      .main_layer = main_layer,
                                      .only_layer = cli_text(job, "output-layer"),
                                      .overwrite = cli_text(job, "overwrite") != NULL};
    return path ? allot_io_writer_new(job->io, path, &options, &job->writer) : ALLOT_OK;
}

allot_io_town_options cli_town_options(const cli_job *job)
{
    return (allot_io_town_options){.size = sizeof(allot_io_town_options),
                                   .layer = cli_text(job, "layer"),
                                   .width_field = cli_text(job, "width-field"),
                                   .classes = cli_text(job, "classes"),
                                   .streets = cli_text(job, "streets"),
                                   .boundary = cli_text(job, "boundary"),
                                   .exclude = cli_text(job, "exclude"),
                                   .zones = cli_text(job, "zones"),
                                   .maps = job->maps,
                                   .lot_params = job->params[ALLOT_SCOPE_LOTS],
                                   .street_params = job->params[ALLOT_SCOPE_STREETS]};
}

allot_status cli_read_town(cli_job *job, uint32_t shapes)
{
    allot_io_town_options options = cli_town_options(job);
    options.shapes = shapes;
    options.no_fields = !job->writer;
    options.followed = cli_text(job, "previous") != NULL;
    return allot_io_town_read(job->io, job->inputs[0], &options, &job->town);
}

allot_status cli_load_town(cli_job *job, uint32_t shapes)
{
    cli_stage(job, "read");
    CLI_TRY(cli_read_town(job, shapes));
    cli_stage(job, "blocks");
    CLI_TRY(allot_io_town_make_blocks(job->town));
    cli_count(job, "streets", allot_io_town_street_count(job->town));
    cli_count(job, "blocks", allot_blocks_count(allot_io_town_blocks(job->town)));
    return allot_io_town_declare(job->town, job->writer);
}

allot_status cli_finish_output(cli_job *job)
{
    cli_stage(job, "write");
    if (job->town) CLI_TRY(allot_io_town_add_streets(job->town));
    return allot_io_writer_commit(job->writer);
}
