// Each of these must fail, or a pass under tests/windows/runner.c would mean nothing.
#include <cmocka.h>

#define WRONG(name, check)                                                                         \
    static void name(void **state)                                                                 \
    {                                                                                              \
        (void)state;                                                                               \
        check;                                                                                     \
    }

WRONG(untrue, assert_true(0))
WRONG(null, assert_non_null(NULL))
WRONG(unequal, assert_int_equal(INT64_C(1) << 40, 0))
WRONG(too_high, assert_in_range(4, 1, 3))
WRONG(too_low, assert_in_range(0, 1, 3))
WRONG(other_text, assert_string_equal("a", "ab"))
WRONG(other_bytes, assert_memory_equal("ab", "ac", 2))
WRONG(told, fail_msg("%d", 1))

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(untrue),      cmocka_unit_test(null),
                                       cmocka_unit_test(unequal),     cmocka_unit_test(too_high),
                                       cmocka_unit_test(too_low),     cmocka_unit_test(other_text),
                                       cmocka_unit_test(other_bytes), cmocka_unit_test(told)};
    return cmocka_run_group_tests(tests, NULL, NULL) != sizeof tests / sizeof *tests;
}
