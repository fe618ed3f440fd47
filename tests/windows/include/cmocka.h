// The part of cmocka's interface that our tests use, since Debian has no cmocka for Windows.
// tests/windows/runner.c is the rest.
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

typedef int (*runner_fixture)(void **state);

struct CMUnitTest {
    const char *name;
    void (*run)(void **state);
    runner_fixture set_up, tear_down;
};

// clang-format off
#define cmocka_unit_test_setup_teardown(test, set_up, tear_down) {#test, test, set_up, tear_down}
// clang-format on
#define cmocka_unit_test(test) cmocka_unit_test_setup_teardown(test, NULL, NULL)
#define cmocka_run_group_tests(tests, set_up, tear_down)                                           \
    runner_run(tests, sizeof(tests) / sizeof *(tests), set_up, tear_down)

// Gives the number that failed.
int runner_run(const struct CMUnitTest *tests, size_t count, runner_fixture set_up,
               runner_fixture tear_down);
_Noreturn void _fail(const char *file, int line);
void runner_check(bool holds, const char *text, const char *file, int line);
void runner_check_range(intmax_t value, intmax_t least, intmax_t most, const char *file, int line);
void runner_check_equal(intmax_t a, intmax_t b, const char *file, int line);
void runner_check_text(const char *a, const char *b, const char *file, int line);

#define print_message(...) ((void)printf(__VA_ARGS__))
#define print_error(...) ((void)printf(__VA_ARGS__))
#define fail() _fail(__FILE__, __LINE__)
#define fail_msg(...) (print_error(__VA_ARGS__), print_error("\n"), fail())

#define assert_true(c) runner_check((c) ? true : false, #c, __FILE__, __LINE__)
#define assert_false(c) assert_true(!(c))
#define assert_null(p) assert_true((p) == NULL)
#define assert_non_null(p) assert_true((p) != NULL)
#define assert_ptr_equal(a, b) assert_true((const void *)(a) == (const void *)(b))
#define assert_ptr_not_equal(a, b) assert_true((const void *)(a) != (const void *)(b))
#define assert_memory_equal(a, b, size) assert_true(memcmp(a, b, size) == 0)
#define assert_memory_not_equal(a, b, size) assert_true(memcmp(a, b, size) != 0)
#define assert_string_equal(a, b) runner_check_text(a, b, __FILE__, __LINE__)
#define assert_string_not_equal(a, b) assert_true(strcmp(a, b) != 0)
#define assert_int_equal(a, b) runner_check_equal((intmax_t)(a), (intmax_t)(b), __FILE__, __LINE__)
#define assert_int_not_equal(a, b) assert_true((intmax_t)(a) != (intmax_t)(b))
#define assert_in_range(value, least, most)                                                        \
    runner_check_range((intmax_t)(value), (intmax_t)(least), (intmax_t)(most), __FILE__, __LINE__)
