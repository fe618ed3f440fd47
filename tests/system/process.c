// A program for process.sh to start, feed, interrupt and kill.
#include "base/os.h"
#include "base/thread.h"

#include <string.h>

static void say(const char *line)
{
    printf("%s\n", line);
    (void)fflush(stdout);
}

static void rest(void)
{
    static alt_lock lock = ALT_LOCK_INIT;
    static alt_condition never = ALT_CONDITION_INIT;
    alt_lock_take(&lock);
    (void)alt_condition_wait_for(&never, &lock, 10);
    alt_lock_release(&lock);
}

static void echo(const char *word)
{
    say(word);
    say(alt_os_has_terminal() ? "terminal" : "no terminal");
    for (int byte; (byte = getchar()) != EOF;) (void)putchar(byte);
}

// Holds the lock until it is stopped. Then it ends, or with `stubborn` goes on.
static bool hold(const char *path, bool stubborn)
{
    FILE *file = alt_os_open_lock(path, true);
    if (!file || !alt_os_lock(file, true)) return false;
    alt_os_catch_stop();
    say("ready");
    while (!alt_os_was_stopped(NULL)) rest();
    say("stopped");
    for (double end = alt_os_seconds() + 60; stubborn && alt_os_seconds() < end;) rest();
    if (!stubborn) alt_os_die_if_stopped();
    return true;
}

int main(int count, char **words)
{
    if (!alt_os_start(&count, &words) || count != 3) return 2;
    if (strcmp(words[1], "echo") == 0) {
        echo(words[2]);
        return 0;
    }
    if (strcmp(words[1], "try") != 0) return !hold(words[2], strcmp(words[1], "stubborn") == 0);
    FILE *file = alt_os_open_lock(words[2], false);
    if (!file) return 2;
    say(alt_os_lock(file, false) ? "free" : "locked");
    return fclose(file) != 0;
}
