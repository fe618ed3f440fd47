// Any bytes as a CSV file of streets, blocks or a site's lines or corners, or as a preset. This
// covers the guessing of encodings and separators, and the reading of numbers, widths and
// parameters from fields.
#include "allot_io.h"
#include "support/bytes.h"

#include <stdio.h>
#include <unistd.h>

static void read_preset(allot_io *io, const char *path)
{
    allot_params *params;
    assert_ok(allot_params_new(fuzz_context(), ALLOT_SCOPE_LOTS, &params));
    accepted(allot_io_read_preset(io, path, &params, 1));
    allot_params_free(params);
}

static void read_town(allot_io *io, const char *path)
{
    allot_io_town *town;
    allot_io_town_options options = {.size = sizeof options};
    if (accepted(allot_io_town_read(io, path, &options, &town)))
        accepted(allot_io_town_make_blocks(town));
    allot_io_town_free(town);
}

static void read_site(allot_io *io, const char *path)
{
    allot_io_site *site;
    allot_io_site_options options = {
        .size = sizeof options, .parks = "case.csv" ALLOT_IO_AND "./case.csv", .as_one = 1};
    accepted(allot_io_site_read(io, path, &options, &site));
    allot_io_site_free(site);
}

// It writes its case to the working folder.
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bool preset = size > 0 && data[0] == '{';
    const char *path = preset ? "case.json" : "case.csv";
    FILE *file = fopen(path, "wb");
    assert_true(file && fwrite(data, 1, size, file) == size && fclose(file) == 0);
    allot_io *io;
    assert_ok(allot_io_new(fuzz_context(), &io));
    if (preset) read_preset(io, path);
    else read_town(io, path);
    if (!preset) read_site(io, path);
    allot_io_free(io);
    unlink(path);
    return 0;
}
