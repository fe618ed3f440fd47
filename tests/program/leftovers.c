// What a killed run leaves is put right by the next, which touches nothing else.
#include "inside/inside.h"
#include "support/user.h"

#include <errno.h>
#include <glob.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utime.h>

static int until_fault = -1;
static bool fault_kills;

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap sets these names
int __real_rename(const char *from, const char *to),
    __wrap_rename(const char *from, const char *to);

int __wrap_rename(const char *from, const char *to)
{
    if (until_fault < 0 || until_fault-- > 0) return __real_rename(from, to);
    if (fault_kills) (void)raise(SIGKILL);
    errno = EIO;
    return -1;
}
// NOLINTEND(bugprone-reserved-identifier)

// False if the run has fewer renames than that.
static bool kill_at_rename(int count, const char *line)
{
    pid_t child = fork();
    if (child == 0) {
        until_fault = count;
        fault_kills = true;
        (void)inside_run(line);
        _exit(0);
    }
    int status = finish(child);
    assert_true(status == 0 || status == 128 + SIGKILL);
    return status != 0;
}

static void write_nothing(void)
{
    assert_int_equal(inside_run("blocks absent.csv -o unrelated.csv"), ALLOT_BAD_FILE);
}

#define OLD_RUN "subdivide in.csv --lots 1 --crs EPSG:32633 --overwrite -o %s"
#define NEW_RUN "subdivide in.csv --lots 2 --crs EPSG:32634 --overwrite -o %s"

// Whether the output is wholly the new one. Else it must be wholly the old.
static bool is_new(const char *path)
{
    bool newer = strcmp(system_of(path), "WGS 84 / UTM zone 34N") == 0;
    assert_string_equal(system_of(path), newer ? "WGS 84 / UTM zone 34N" : "WGS 84 / UTM zone 33N");
    assert_string_equal(column(path, NULL, "parcel_id"), newer ? "1|2|3|4" : "1|2");
    assert_near(area_of(path, NULL), STREETS_LAND, 1e-6);
    return newer;
}

static void a_kill_between_any_two_renames_is_undone_or_finished(void **state)
{
    (void)state;
    save_streets("in.csv");
    static const char *const outputs[] = {"a.shp", "b.csv", ".hidden.shp"};
    for (size_t i = 0; i < sizeof outputs / sizeof *outputs; i++) {
        int outcomes[2] = {0};
        for (int count = 0;; count++) {
            assert_int_equal(inside_run(text_of(OLD_RUN, outputs[i])), ALLOT_OK);
            const char *before = listing();
            if (!kill_at_rename(count, text_of(NEW_RUN, outputs[i]))) break;
            if (access(outputs[i], F_OK) == 0) assert_false(is_new(outputs[i]));
            // The run that puts it right may be killed too.
            (void)kill_at_rename(1, "blocks absent.csv -o unrelated.csv");
            write_nothing();
            assert_string_equal(listing(), before);
            outcomes[is_new(outputs[i])]++;
        }
        assert_true(outcomes[0] > 1 && outcomes[1] > 1);
    }
}

static void a_rename_that_fails_puts_the_earlier_files_back(void **state)
{
    (void)state;
    save_streets("in.csv");
    succeeds(text_of(OLD_RUN, "a.shp"));
    const char *before = listing();
    int count = 0;
    for (; until_fault = count, inside_run(text_of(NEW_RUN, "a.shp")) != ALLOT_OK; count++) {
        assert_has(inside_error(), "a.shp cannot be written");
        assert_string_equal(listing(), before);
        assert_false(is_new("a.shp"));
    }
    until_fault = -1;
    assert_int_equal(count, 5 + 1 + 5);
}

static const char *only_leftover(void)
{
    glob_t found;
    assert_true(glob(".allot-*", 0, NULL, &found) == 0 && found.gl_pathc == 1);
    const char *path = text_of("%s", found.gl_pathv[0]);
    globfree(&found);
    return path;
}

static void earlier_files_stay_hidden_if_their_place_is_taken(void **state)
{
    (void)state;
    save_streets("in.csv");
    save("a.csv", "earlier work");
    assert_true(kill_at_rename(1, text_of(NEW_RUN, "a.csv")));
    save("a.csv", "later work");
    succeeds("blocks in.csv -o other.gpkg");
    assert_has(load(".err"), text_of("%s holds files of a run that was killed", only_leftover()));
    assert_string_equal(load("a.csv"), "later work");
    assert_string_equal(load(text_of("%s/old/a.csv", only_leftover())), "earlier work");
}

static void only_a_dead_runs_folder_is_cleared(void **state)
{
    (void)state;
    save_streets("in.csv");
    assert_true(kill_at_rename(0, "blocks in.csv -o dead.gpkg"));
    const char *dead = only_leftover(), *claim = load(text_of("%s/owner", dead));
    static const char *const folders[] = {".allot-my-own", ".allot-remote", ".allot-longer-name",
                                          "target"};
    for (size_t i = 0; i < sizeof folders / sizeof *folders; i++) {
        assert_int_equal(mkdir(folders[i], 0700) | mkdir(text_of("%s/new", folders[i]), 0700), 0);
        save(text_of("%s/new/work", folders[i]), "mine");
        if (i > 0) save(text_of("%s/owner", folders[i]), i == 1 ? text_of("%s2", claim) : claim);
    }
    assert_int_equal(symlink("target", ".allot-linked"), 0);
    assert_int_equal(symlink("../../target", text_of("%s/new/link", dead)), 0);

    allot_context *context = allot_context_new(NULL);
    allot_io *io;
    allot_io_output *live;
    assert_int_equal(allot_io_new(context, &io), ALLOT_OK);
    assert_int_equal(allot_io_output_new(io, "live.txt", false, &live), ALLOT_OK);
    save(allot_io_output_path(live), "still running");
    write_nothing();
    succeeds("blocks in.csv -o other.gpkg");
    assert_int_equal(allot_io_output_commit(live), ALLOT_OK);
    allot_io_output_free(live);
    allot_io_free(io);
    allot_context_free(context);

    assert_string_equal(load("live.txt"), "still running");
    assert_string_equal(listing(), ".allot-linked .allot-longer-name .allot-my-own .allot-remote "
                                   "in.csv live.txt other.gpkg target");
    for (size_t i = 0; i < sizeof folders / sizeof *folders; i++)
        assert_string_equal(load(text_of("%s/new/work", folders[i])), "mine");
    assert_int_equal(unlink(".allot-linked"), 0);
}

static void a_bare_folder_is_cleared_once_it_is_old(void **state)
{
    (void)state;
    static const char *const folders[] = {".allot-empty1", ".allot-empty2", ".allot-in-use",
                                          ".allot-recent"};
    for (int i = 0; i < 4; i++) {
        assert_int_equal(mkdir(folders[i], 0700), 0);
        if (i > 0) save(text_of("%s/owner", folders[i]), "");
        if (i == 2) save(text_of("%s/work", folders[i]), "");
        if (i < 3) assert_int_equal(utime(folders[i], &(struct utimbuf){1000, 1000}), 0);
    }
    write_nothing();
    assert_string_equal(listing(), ".allot-in-use .allot-recent");
    assert_string_equal(load(".allot-in-use/owner"), "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        USER_TEST(a_kill_between_any_two_renames_is_undone_or_finished),
        USER_TEST(a_rename_that_fails_puts_the_earlier_files_back),
        USER_TEST(earlier_files_stay_hidden_if_their_place_is_taken),
        USER_TEST(only_a_dead_runs_folder_is_cleared),
        USER_TEST(a_bare_folder_is_cleared_once_it_is_old)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
