#include "program/folder.h"

#include <cpl_vsi.h>
#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PATIENCE = 3000 };

static void assert_nothing_is_left_over(void)
{
    DIR *folder = opendir(".");
    for (const struct dirent *entry; folder && (entry = readdir(folder));)
        if (strncmp(entry->d_name, ".allot-", 7) == 0) abort();
    if (folder) closedir(folder);
}

int in_empty_folder(void run(bytes *b), const uint8_t *data, size_t size)
{
    char folder[] = "case-XXXXXX";
    assert_true(mkdtemp(folder) && chdir(folder) == 0);
    inside_patience = PATIENCE;
    run(&(bytes){data, size});
    assert_nothing_is_left_over();
    assert_true(chdir("..") == 0 && VSIRmdirRecursive(folder) == 0);
    return 0;
}

void put_file(const char *path, const void *data, size_t size)
{
    FILE *file = fopen(path, "wb");
    assert_true(file && fwrite(data, 1, size, file) == size && fclose(file) == 0);
}

void put_text(const char *path, const char *text)
{
    put_file(path, text, strlen(text));
}

void put_samples(void)
{
    put_text("streets.csv", sample_streets);
    put_text("blocks.csv", sample_blocks);
    put_text("site.csv", sample_site);
    put_text("pond.csv", sample_pond);
    put_text("map.asc", sample_map);
}

void put_fixture(fixture *f)
{
    if (!f->data) {
        long patience = inside_patience;
        inside_patience = -1;
        assert_true(mkdir("fixture", 0700) == 0 && chdir("fixture") == 0);
        put_samples();
        f->make();
        vsi_l_offset size;
        assert_true(VSIIngestFile(NULL, f->path, (GByte **)&f->data, &size, -1));
        assert_true(chdir("..") == 0 && VSIRmdirRecursive("fixture") == 0);
        f->size = size;
        inside_patience = patience;
    }
    put_file(f->path, f->data, f->size);
}

void must(allot_status status)
{
    if (status == ALLOT_OK) return;
    (void)fprintf(stderr, "%s: %s\n", allot_status_text(status), inside_error());
    abort();
}

bool passed(allot_status status)
{
    show("  %s\n", status == ALLOT_OK ? "done" : inside_error());
    bool refused = status != ALLOT_FAILED && status != ALLOT_NO_MEMORY && *inside_error();
    if (!refused) must(status);
    return status == ALLOT_OK;
}

void show(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (getenv("FUZZ_SHOW")) (void)vfprintf(stderr, format, arguments);
    va_end(arguments);
}
