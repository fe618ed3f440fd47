#include "folder.h"

#include <errno.h>
#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static allot_status fail_file(editor_call *c, const char *path, const char *verb)
{
    c->http_status = 500;
    return EDITOR_FAIL(c, ALLOT_BAD_FILE, "%s cannot be %s: %s", path, verb, strerror(errno));
}

allot_status editor_folder_make(editor_call *c, editor_folder *folder)
{
    const char *root = getenv("TMPDIR");
    (void)snprintf(folder->path, sizeof folder->path, "%s/allot-XXXXXX",
                   root && *root ? root : "/tmp");
    return mkdtemp(folder->path) ? ALLOT_OK : fail_file(c, folder->path, "made");
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *place)
{
    (void)about, (void)kind, (void)place;
    (void)remove(path);
    return 0;
}

void editor_folder_remove(editor_folder *folder)
{
    (void)nftw(folder->path, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

const char *editor_folder_file(editor_folder *folder, const char *stem, const char *ending)
{
    (void)snprintf(folder->file, sizeof folder->file, "%s/%.100s%.100s", folder->path, stem,
                   ending);
    return folder->file;
}

allot_status editor_write_file(editor_call *c, const char *path, const void *bytes, size_t size)
{
    FILE *file = fopen(path, "wb");
    bool whole = file && fwrite(bytes, 1, size, file) == size;
    if (file && fclose(file) != 0) whole = false;
    return whole ? ALLOT_OK : fail_file(c, path, "written");
}

allot_status editor_send_file(editor_call *c, const char *path)
{
    struct stat about;
    FILE *file = stat(path, &about) == 0 ? fopen(path, "rb") : NULL;
    if (!file) return fail_file(c, path, "read");
    free(c->file);
    c->file_size = (size_t)about.st_size;
    c->file = malloc(c->file_size + 1);
    bool whole = c->file && fread(c->file, 1, c->file_size, file) == c->file_size;
    (void)fclose(file);
    if (!c->file) return ALLOT_NO_MEMORY;
    return whole ? ALLOT_OK : fail_file(c, path, "read");
}

void editor_folder_hide(const editor_folder *folder, char *message)
{
    size_t length = strlen(folder->path);
    for (char *at; (at = strstr(message, folder->path));) {
        const char *rest = at + length + (at[length] == '/');
        memmove(at, rest, strlen(rest) + 1);
    }
}

allot_status editor_folder_blame(editor_call *c, const editor_folder *folder, allot_status status)
{
    if (status == ALLOT_OK) return status;
    char message[1024];
    (void)snprintf(message, sizeof message, "%s", allot_context_error(c->context));
    editor_folder_hide(folder, message);
    return allot_context_fail(c->context, status, message);
}
