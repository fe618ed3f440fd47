// base/os.h and base/path.h, alike on POSIX and Windows. Each test has a folder of its own.
#include "base/os.h"
#include "base/path.h"

#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <cmocka.h>

#ifdef _WIN32
#define BY_SYSTEM(posix, windows) (windows)
#else
#include <unistd.h>
#define BY_SYSTEM(posix, windows) (posix)
#endif

// No code page has all these letters, and the last takes two units of UTF-16.
#define FOREIGN "Łódź 東京 🏠"

static alt_arena arena;
static char *folder;

static char *in(const char *name)
{
    return alt_arena_print(&arena, "%s/%s", folder, name);
}

static int set_up(void **state)
{
    (void)state;
    char room[ALT_OS_PATH_ROOM];
    folder = alt_arena_print(&arena, "%s/allot " FOREIGN "-XXXXXX", alt_os_temporary_folder(room));
    return !alt_os_make_unique_folder(folder);
}

static int tear_down(void **state)
{
    (void)state;
    alt_os_remove_tree(folder);
    bool left = alt_os_exists(folder);
    alt_arena_free(&arena);
    return left;
}

static void save(const char *name, const char *text)
{
    FILE *file = alt_os_open(in(name), "w");
    assert_non_null(file);
    assert_true(fputs(text, file) >= 0 && fclose(file) == 0);
}

static const char *text_in(const char *name)
{
    static char text[64];
    FILE *file = alt_os_open(in(name), "r");
    assert_non_null(file);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    (void)fclose(file);
    return text;
}

static void bytes_and_names_come_back_unchanged(void **state)
{
    (void)state;
    save(FOREIGN, "a\nb\r\n\x1A.");
    assert_string_equal(text_in(FOREIGN), "a\nb\r\n\x1A.");
    alt_os_facts about;
    assert_true(alt_os_about(in(FOREIGN), &about));
    assert_int_equal(about.kind, ALT_OS_FILE);
    assert_int_equal(about.size, 7);
    assert_true(llabs(about.changed - time(NULL)) < 3600);
    assert_true(alt_os_may_read(in(FOREIGN)) && alt_os_may_write(in(FOREIGN)));
    assert_true(alt_os_is_mine(in(FOREIGN)) && alt_os_is_mine(folder));
    assert_true(alt_os_sync(in(FOREIGN)));
    assert_true(alt_os_about_link(folder, &about));
    assert_int_equal(about.kind, ALT_OS_FOLDER);
    assert_true(alt_os_free_bytes(folder) > 0);
}

static void what_is_missing_is_called_so(void **state)
{
    (void)state;
    const char *paths[] = {in("none"), in("none/none"), ""};
    for (int i = 0; i < 3; i++) {
        alt_os_facts about;
        assert_true(!alt_os_about(paths[i], &about) && errno == ENOENT);
        assert_true(!alt_os_open(paths[i], "rb") && errno == ENOENT);
        assert_true(!alt_os_remove(paths[i]) && errno == ENOENT);
        assert_true(!alt_os_move(paths[i], in("there")) && errno == ENOENT);
        assert_true(!alt_os_list(paths[i], NULL, NULL) && errno == ENOENT);
        assert_false(alt_os_exists(paths[i]) || alt_os_may_read(paths[i]) ||
                     alt_os_sync(paths[i]) || alt_os_is_mine(paths[i]) ||
                     alt_os_same_file(paths[i], paths[i]));
        assert_null(alt_os_real_path(paths[i]));
        assert_null(alt_os_open_lock(paths[i], false));
    }
    assert_int_equal(alt_os_free_bytes(in("none/none")), -1);
    assert_true(!alt_os_make_folder(folder) && errno == EEXIST);
}

static void a_move_replaces_a_file_and_renames_a_folder(void **state)
{
    (void)state;
    assert_true(alt_os_make_folder(in("old")));
    save("old/a", "new");
    save("a", "earlier");
    assert_true(!alt_os_remove(in("old")) && errno == ENOTEMPTY);
    assert_true(alt_os_move(in("old"), in("replaced")));
    assert_true(alt_os_move(in("replaced/a"), in("a")));
    assert_string_equal(text_in("a"), "new");
    assert_true(alt_os_remove(in("replaced")));
    assert_false(alt_os_exists(in("old")) || alt_os_exists(in("replaced")));
}

static void only_windows_keeps_a_file_that_is_open(void **state)
{
    (void)state;
    save("a", "earlier");
    save("b", "new");
    FILE *reader = alt_os_open(in("a"), "rb");
    int error = alt_os_move(in("b"), in("a")) ? 0 : errno;
    (void)fclose(reader);
    assert_int_equal(error, BY_SYSTEM(0, EBUSY));
    assert_string_equal(text_in("a"), BY_SYSTEM("new", "earlier"));
}

static bool note_name(void *names, const char *name)
{
    *(char **)names = alt_arena_print(&arena, "%s%s|", *(char **)names, name);
    return strcmp(name, "last") != 0;
}

static const char *names_in(const char *name)
{
    char *names = "";
    assert_true(alt_os_list(in(name), note_name, &names));
    return names;
}

static void a_listing_has_each_name_once(void **state)
{
    (void)state;
    assert_string_equal(names_in("."), "");
    save(FOREIGN, "");
    assert_true(alt_os_make_folder(in(".hidden")));
    const char *names = names_in("");
    assert_true(strcmp(names, FOREIGN "|.hidden|") == 0 ||
                strcmp(names, ".hidden|" FOREIGN "|") == 0);
    char *one = in("XXXXXX"), *other = in("XXXXXX");
    assert_true(alt_os_make_unique_folder(one) && alt_os_make_unique_folder(other));
    assert_false(alt_os_same_file(one, other));
}

static void a_path_may_be_far_over_260_characters(void **state)
{
    (void)state;
    const char *deep = ".";
    for (int i = 0; i < 7; i++) {
        deep = alt_arena_print(&arena, "%s/%0100d", deep, i);
        assert_true(alt_os_make_folder(in(deep)));
    }
    const char *file = alt_arena_print(&arena, "%s/last", deep);
    save("a", "deep");
    assert_true(alt_os_move(in("a"), in(file)));
    assert_string_equal(text_in(file), "deep");
    assert_string_equal(names_in(deep), "last|");
    char *real = alt_os_real_path(in(file));
    assert_true(real && alt_os_same_file(real, in(file)));
    free(real);
    assert_true(!alt_os_exists(alt_arena_print(&arena, "%05000d", 0)) && errno == ENAMETOOLONG);
}

static void one_file_is_known_under_any_name(void **state)
{
    (void)state;
    assert_true(alt_os_make_folder(in("inner")));
    save("a", "same");
    save("b", "same");
    const char *other = in(BY_SYSTEM("inner/.././a", "inner\\..\\.\\A"));
    assert_true(alt_os_same_file(in("a"), other));
    assert_false(alt_os_same_file(in("a"), in("b")));
    char *real = alt_os_real_path(in("inner/../a"));
    assert_true(real && alt_os_same_file(real, other));
    assert_true(BY_SYSTEM(real[0] == '/', real[1] == ':' && real[2] == '/'));
    assert_false(strchr(real, '\\') || strstr(real, ".."));
    assert_non_null(strstr(real, FOREIGN));
    free(real);
}

// On Windows, town.gpkg:streets could be a stream that is hidden inside town.gpkg.
static void a_layer_is_never_taken_for_a_file(void **state)
{
    (void)state;
    save("town.gpkg", "");
    alt_os_facts about;
    assert_false(alt_os_about(in("town.gpkg:streets"), &about));
    assert_int_equal(errno, BY_SYSTEM(ENOENT, EINVAL));
}

static void a_lock_keeps_out_locks_and_no_readers(void **state)
{
    (void)state;
    FILE *first = alt_os_open_lock(in("owner"), true);
    assert_true(first && alt_os_lock(first, true));
    assert_true(fputs("mine", first) >= 0 && fflush(first) == 0);
    FILE *second = alt_os_open_lock(in("owner"), false);
    assert_true(second && getc(second) == 'm');
    assert_false(alt_os_lock(second, false));
    (void)fclose(first);
    assert_true(alt_os_lock(second, false));
    // An output's folder is cleared in this order.
    assert_true(alt_os_remove(in("owner")));
    (void)fclose(second);
    assert_string_equal(names_in("."), "");
}

#ifndef _WIN32 // Wine makes no links.
static void links_are_followed_only_when_asked(void **state)
{
    (void)state;
    assert_true(alt_os_make_folder(in("kept")) && alt_os_make_folder(in("gone")));
    save("kept/a", "kept");
    assert_true(symlink(in("kept"), in("gone/link")) == 0 && symlink(in("kept/a"), in("b")) == 0);
    alt_os_facts about;
    assert_true(alt_os_about(in("b"), &about) && about.kind == ALT_OS_FILE);
    assert_true(alt_os_about_link(in("b"), &about) && about.kind == ALT_OS_LINK);
    assert_null(alt_os_open_lock(in("b"), false));
    alt_os_remove_tree(in("gone"));
    assert_false(alt_os_exists(in("gone")));
    assert_string_equal(text_in("kept/a"), "kept");
}
#endif

static void assert_parts(const char *path, const char *parent, const char *name, const char *layer)
{
    const char *mark = alt_path_layer_mark(path);
    assert_string_equal(alt_path_folder(&arena, path), parent);
    assert_string_equal(alt_path_name(path), name);
    assert_string_equal(mark ? mark : "", layer);
}

static void paths_are_split_as_the_system_splits_them(void **state)
{
    (void)state;
    assert_parts("a.gpkg", ".", "a.gpkg", "");
    assert_parts("/a", "", "a", "");
    assert_parts("in/a.gpkg:lots", "./in", "a.gpkg:lots", ":lots");
    assert_string_equal(alt_path_guard("https://a"), "./");
#ifdef _WIN32
    assert_parts("in\\a", "./in", "a", "");
    assert_parts("C:\\a.gpkg", "C:", "a.gpkg", "");
    assert_parts("c:a.gpkg", "c:.", "a.gpkg", "");
    assert_parts("D:/in\\a.gpkg:lots", "D:/in", "a.gpkg:lots", ":lots");
    assert_parts("\\\\server\\share\\a", "\\\\server\\share", "a", "");
    assert_parts("\\\\?\\C:\\in\\a", "\\\\?\\C:\\in", "a", "");
    save("a", "");
    assert_true(alt_os_exists(alt_arena_print(&arena, "\\\\?\\%s/a", folder)));
#else
    assert_parts("C:\\in\\a", ".", "C:\\in\\a", ":\\in\\a");
#endif
}

static void the_machine_has_a_clock_a_name_and_dice(void **state)
{
    (void)state;
    double before = alt_os_seconds();
    uint64_t a[2] = {0}, b[2] = {0};
    assert_true(alt_os_random(a, sizeof a) && alt_os_random(b, sizeof b));
    assert_true(a[0] != b[0] && a[1] != b[1]);
    char room[ALT_OS_NAME_ROOM];
    assert_true(*alt_os_machine_name(room));
    assert_true(before > 0 && alt_os_seconds() >= before);
}

static void a_port_has_one_listener(void **state)
{
    (void)state;
    uint16_t port = 0;
    alt_os_socket first, second;
    assert_null(alt_os_listen(&port, &first));
    assert_int_not_equal(port, 0);
    const char *why = alt_os_listen(&port, &second);
    assert_true(why && strstr(why, "in use"));
    alt_os_close_socket(first);
    assert_null(alt_os_listen(&port, &second));
    alt_os_close_socket(second);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(bytes_and_names_come_back_unchanged),
        TEST(what_is_missing_is_called_so),
        TEST(a_move_replaces_a_file_and_renames_a_folder),
        TEST(only_windows_keeps_a_file_that_is_open),
        TEST(a_listing_has_each_name_once),
        TEST(a_path_may_be_far_over_260_characters),
        TEST(one_file_is_known_under_any_name),
        TEST(a_layer_is_never_taken_for_a_file),
        TEST(a_lock_keeps_out_locks_and_no_readers),
#ifndef _WIN32
        TEST(links_are_followed_only_when_asked),
#endif
        TEST(paths_are_split_as_the_system_splits_them),
        TEST(the_machine_has_a_clock_a_name_and_dice),
        TEST(a_port_has_one_listener),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
