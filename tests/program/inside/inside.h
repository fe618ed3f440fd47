// inside.h: runs the program's commands and the editor's handlers in this process, on one thread,
// where a test can fail their allocations and a fuzzer can follow them.
#pragma once
#include "routes.h"
#include "session.h"

// Work is cancelled once it has asked this often whether to stop. Negative: never.
extern long inside_patience;
bool inside_is_impatient(void *user);

// What the last command or request said when it failed.
const char *inside_error(void);
// Keeps the context's error for inside_error(), and gives `status` back.
allot_status inside_outcome(const allot_context *context, allot_status status);

// The first word is the command, which may be any but `edit`. The words are changed.
allot_status inside_run_words(int count, char **words);
// The same, for words with spaces between them.
allot_status inside_run(const char *line);

typedef struct {
    allot_context *context;
    editor_options options;
    editor *editor;
} inside_editor;

// As `allot edit PATH`; NULL is an empty town. Close it after a failure too.
allot_status inside_open(inside_editor *e, const char *path);
// All of that but editor_new(), for a test that sets more options.
allot_status inside_prepare(inside_editor *e, const char *path);
// Does not save.
void inside_close(inside_editor *e);
// `members` are those of a JSON object, and follow the right `revision` and a wide `window`, which
// they may replace. `upload` is the file for /api/open, and else NULL.
allot_status inside_ask(inside_editor *e, const char *route, const char *members,
                        const char *upload);
