#include "work.h"

void editor_work_progress(void *user, const char *stage, int64_t done, int64_t total)
{
    editor_work *work = user;
    (void)snprintf(work->stage, sizeof work->stage, "%s", stage ? stage : "");
    work->done = done;
    work->total = total;
}

void editor_work_show(editor_work *work, json_t *preview)
{
    if (!preview) return;
    json_decref(work->preview);
    work->preview = preview;
    work->previews++;
}

char *editor_work_describe(const editor_work *work, json_int_t seen)
{
    json_t *all =
        json_pack("{ss sI sI sI sO*}", "stage", work->stage, "done", (json_int_t)work->done,
                  "total", (json_int_t)work->total, "previews", work->previews, "preview",
                  work->previews > seen ? work->preview : NULL);
    char *text = all ? json_dumps(all, JSON_COMPACT) : NULL;
    json_decref(all);
    return text;
}

void editor_work_end(editor_work *work)
{
    json_decref(work->preview);
    *work = (editor_work){0};
}
