#include "base/sql.h"

#include <stddef.h>

static int keep_answer(void *user, int count, char **values, char **names)
{
    (void)count, (void)names;
    char **answer = user;
    sqlite3_free(*answer);
    *answer = values[0] ? sqlite3_mprintf("%s", values[0]) : NULL;
    return values[0] && !*answer;
}

int alt_io_sql_run(sqlite3 *database, char **answer, const char *format, va_list arguments)
{
    char *text = sqlite3_vmprintf(format, arguments);
    if (!text) return SQLITE_NOMEM;
    int result = sqlite3_exec(database, text, answer ? keep_answer : NULL, answer, NULL);
    sqlite3_free(text);
    return result;
}
