#include "saved.h"

#include "base/job.h"
#include "base/os.h"
#include "base/values.h"
#include "names.h"
#include "session.h"

#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>

// The editor's folder may be a home folder, so the search of those below it is kept short.
enum { DEEPEST = 3, MOST_NAMES_BELOW = 5000 };

// The file is opened as one that cannot change, so that nothing is locked or made beside it.
static allot_status is_town(const char *path, bool *out)
{
    sqlite3_str *text = sqlite3_str_new(NULL);
    sqlite3_str_appendall(text, "file:");
    for (const char *at = path; *at; at++) sqlite3_str_appendf(text, "%%%02x", (unsigned char)*at);
    sqlite3_str_appendall(text, "?immutable=1");
    char *address = sqlite3_str_finish(text);
    ALT_NEED(address);
    sqlite3 *database = NULL;
    int result = sqlite3_open_v2(address, &database, SQLITE_OPEN_READONLY | SQLITE_OPEN_URI, NULL);
    static const char *const tables[] = {ALT_IO_RECORD_TABLE, "blocks", "parcels"};
    for (int32_t i = 0; result == SQLITE_OK && i < ALT_COUNT(tables); i++)
        result = sqlite3_table_column_metadata(database, NULL, tables[i], NULL, NULL, NULL, NULL,
                                               NULL, NULL);
    sqlite3_close(database);
    sqlite3_free(address);
    *out = result == SQLITE_OK;
    return result == SQLITE_NOMEM ? ALLOT_NO_MEMORY : ALLOT_OK;
}

typedef struct {
    const char *prefix; // Ready for a name to follow.
    int32_t depth;
} subfolder;

typedef struct {
    editor_call *call;
    editor_saved_towns *out;
    ALT_LIST(subfolder) folders;
    subfolder at;
    int32_t names_below;
    allot_status status;
} search;

static allot_status look_at(search *s, const char *name)
{
    alt_arena *arena = &s->call->arena;
    if (editor_name_fault(name, strlen(name))) return ALLOT_OK;
    const char *path = alt_arena_print(arena, "%s%s", s->at.prefix, name);
    ALT_NEED(path);
    alt_os_facts about;
    if (!alt_os_about_link(path, &about)) return ALLOT_OK;
    if (about.kind == ALT_OS_FOLDER && s->at.depth < DEEPEST) {
        subfolder below = {alt_arena_print(arena, "%s/", path), s->at.depth + 1};
        ALT_NEED(below.prefix && ALT_PUSH(arena, s->folders, below));
    }
    bool wanted = about.kind == ALT_OS_FILE && alt_io_ends_with(name, ".gpkg");
    if (wanted) ALT_TRY(is_town(path, &wanted));
    editor_saved_town town = {path, path + strlen(s->call->editor->prefix), about.changed};
    ALT_NEED(!wanted || ALT_PUSH(arena, s->out->towns, town));
    return ALLOT_OK;
}

static bool visit(void *user, const char *name)
{
    search *s = user;
    s->out->cut_short = s->at.depth > 0 && ++s->names_below > MOST_NAMES_BELOW;
    if (!s->out->cut_short) s->status = look_at(s, name);
    return s->status == ALLOT_OK && !s->out->cut_short;
}

static int latest_first(const void *a, const void *b)
{
    const editor_saved_town *p = a, *q = b;
    return p->changed == q->changed ? strcmp(p->name, q->name) : p->changed < q->changed ? 1 : -1;
}

allot_status editor_list_saved(editor_call *c, editor_saved_towns *out)
{
    *out = (editor_saved_towns){0};
    search s = {.call = c, .out = out};
    ALT_NEED(ALT_PUSH(&c->arena, s.folders, (subfolder){c->editor->prefix, 0}));
    // The nearest folders come first. One that cannot be read has nothing to offer.
    for (int32_t i = 0; i < s.folders.count && !out->cut_short; i++) {
        s.at = s.folders.items[i];
        (void)alt_os_list(*s.at.prefix ? s.at.prefix : ".", visit, &s);
        ALT_TRY(s.status);
    }
    if (out->towns.count > 1)
        qsort(out->towns.items, (size_t)out->towns.count, sizeof *out->towns.items, latest_first);
    return ALLOT_OK;
}

allot_status editor_find_saved(editor_call *c, const char *name, const char **path)
{
    bool sound = alt_io_ends_with(name, ".gpkg");
    for (const char *part = name; sound;) {
        const char *end = part + strcspn(part, "/");
        sound = !editor_name_fault(part, (size_t)(end - part));
        if (!sound) break;
        ALT_NEED(*path = alt_arena_print(&c->arena, "%s%.*s", c->editor->prefix, (int)(end - name),
                                         name));
        alt_os_facts about;
        sound =
            alt_os_about_link(*path, &about) && about.kind == (*end ? ALT_OS_FOLDER : ALT_OS_FILE);
        if (!*end) break;
        part = end + 1;
    }
    if (sound) ALT_TRY(is_town(*path, &sound));
    if (sound) return ALLOT_OK;
    return EDITOR_FAIL(c, ALLOT_BAD_FILE, "there is no such saved town in %s", c->editor->folder);
}
