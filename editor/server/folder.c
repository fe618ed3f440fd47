#include "folder.h"

#include "base/os.h"
#include "base/path.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static allot_status fail_file(editor_call *c, const char *path, const char *verb)
{
    c->http_status = 500;
    return EDITOR_FAIL(c, ALLOT_BAD_FILE, "%s cannot be %s: %s", path, verb, strerror(errno));
}

allot_status editor_folder_make(editor_call *c, editor_folder *folder)
{
    char room[ALT_OS_PATH_ROOM];
    (void)snprintf(folder->path, sizeof folder->path, "%s/allot-XXXXXX",
                   alt_os_temporary_folder(room));
    return alt_os_make_unique_folder(folder->path) ? ALLOT_OK : fail_file(c, folder->path, "made");
}

void editor_folder_remove(editor_folder *folder)
{
    alt_os_remove_tree(folder->path);
}

const char *editor_folder_file(editor_folder *folder, const char *stem, const char *ending)
{
    (void)snprintf(folder->file, sizeof folder->file, "%s/%.100s%.100s", folder->path, stem,
                   ending);
    return folder->file;
}

allot_status editor_write_file(editor_call *c, const char *path, const void *bytes, size_t size)
{
    FILE *file = alt_os_open(path, "wb");
    bool whole = file && fwrite(bytes, 1, size, file) == size;
    if (file && fclose(file) != 0) whole = false;
    return whole ? ALLOT_OK : fail_file(c, path, "written");
}

allot_status editor_send_file(editor_call *c, const char *path)
{
    alt_os_facts about;
    FILE *file = alt_os_about(path, &about) ? alt_os_open(path, "rb") : NULL;
    if (!file) return fail_file(c, path, "read");
    free(c->file);
    c->file_size = (size_t)about.size;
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
        const char *rest = at + length + alt_path_is_separator(at[length]);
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
