// Runs tests as cmocka does: one that fails is left at once, and the next is begun.
#include <cmocka.h>
#include <setjmp.h>

static jmp_buf way_out;

void _fail(const char *file, int line)
{
    print_error("%s:%d: failed\n", file, line);
    longjmp(way_out, 1);
}

void runner_check(bool holds, const char *text, const char *file, int line)
{
    if (holds) return;
    print_error("%s\n", text);
    _fail(file, line);
}

void runner_check_range(intmax_t value, intmax_t least, intmax_t most, const char *file, int line)
{
    if (value >= least && value <= most) return;
    print_error("%jd is not from %jd to %jd\n", value, least, most);
    _fail(file, line);
}

void runner_check_equal(intmax_t a, intmax_t b, const char *file, int line)
{
    if (a == b) return;
    print_error("%jd != %jd\n", a, b);
    _fail(file, line);
}

void runner_check_text(const char *a, const char *b, const char *file, int line)
{
    if (strcmp(a, b) == 0) return;
    print_error("\"%s\" != \"%s\"\n", a, b);
    _fail(file, line);
}

// Either may be NULL.
static bool passes(runner_fixture fixture, void (*test)(void **state), void **state)
{
    if (setjmp(way_out) != 0) return false;
    if (test) test(state);
    return !fixture || fixture(state) == 0;
}

int runner_run(const struct CMUnitTest *tests, size_t count, runner_fixture set_up,
               runner_fixture tear_down)
{
    void *shared = NULL;
    int failed = 0;
    if (!passes(set_up, NULL, &shared)) return 1;
    for (const struct CMUnitTest *test = tests; test < tests + count; test++) {
        void *state = shared;
        bool ready = passes(test->set_up, NULL, &state);
        bool passed = ready && passes(NULL, test->run, &state);
        if (ready && !passes(test->tear_down, NULL, &state)) passed = false;
        print_message("[%s] %s\n", passed ? "  OK  " : "FAILED", test->name);
        (void)fflush(stdout);
        failed += !passed;
    }
    return failed + !passes(tear_down, NULL, &shared);
}
