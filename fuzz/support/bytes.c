#include "support/bytes.h"

#include "geometry/polygon.h"

#include <stdio.h>
#include <stdlib.h>

uint8_t take(bytes *b)
{
    if (b->size == 0) return 0;
    b->size--;
    return *b->data++;
}

allot_point take_nudged(bytes *b, allot_point p)
{
    static const double sizes[] = {0, 0, 0, 0, 1e-12, 1e-7, 2e-6, 1e-4, 1e-3, 0.03, 0.4, 2};
    int how = take(b), dx = how % 4 - 1, dy = how / 4 % 4 - 1;
    double size = sizes[how / 16 % 12];
    return (allot_point){p.x + size * dx, p.y + size * dy};
}

allot_point take_point(bytes *b)
{
    double x = 5.0 * (take(b) % 48), y = 5.0 * (take(b) % 48);
    return take_nudged(b, (allot_point){x, y});
}

static void show_shape(const shape *s)
{
    for (int32_t r = 0, i = 0; r < s->rings; r++)
        for (; i < s->ends[r]; i++)
            printf("%.17g %.17g%s", s->points[i].x, s->points[i].y,
                   i + 1 < s->ends[r] ? ", "
                   : r + 1 < s->rings ? "; "
                                      : "\n");
}

void take_shape(bytes *b, shape *s)
{
    uint8_t how = take(b), angle = take(b);
    if (how % 2) {
        uint64_t seed = take(b);
        shape_random(s, seed << 8 | take(b));
        for (int moves = how / 16; moves > 0; moves--) {
            allot_point *p = &s->points[take(b) % s->ends[s->rings - 1]];
            *p = how & 4 ? take_nudged(b, *p) : take_point(b);
        }
    } else {
        s->rings = 1 + how / 4 % 3;
        for (int32_t r = 0, count = 0; r < s->rings; s->ends[r++] = count)
            for (int left = 3 + take(b) % 14; left > 0; left--) s->points[count++] = take_point(b);
    }
    if (how & 2) shape_move(s, angle, 5e5, 58e5);
    if (getenv("FUZZ_SHOW")) show_shape(s);
}

bool has_hairline(const allot_polygon *polygon)
{
    static int32_t nexts[SHAPE_POINTS];
    const allot_point *p = polygon->points;
    alt_polygon_nexts(polygon, nexts);
    for (int32_t e = 0; e < alt_point_count(polygon); e++)
        for (int32_t i = 0; i < alt_point_count(polygon); i++)
            if (!alt_same(p[i], p[e]) && !alt_same(p[i], p[nexts[e]]) &&
                alt_segment_distance_squared(p[e], p[nexts[e]], p[i]) < 1e-10)
                return true;
    return false;
}

void take_param(bytes *b, allot_params *params, const char *name, const char *const *values)
{
    int count = 1;
    while (values[count]) count++;
    const char *value = values[take(b) % count];
    if (getenv("FUZZ_SHOW") && *value) printf("%s=%s\n", name, value);
    assert_ok(allot_params_set(fuzz_context(), params, name, value));
}

allot_context *fuzz_context(void)
{
    static allot_context *context;
    if (!context) (void)setvbuf(stdout, NULL, _IONBF, 0); // A finding ends the program.
    if (!context) context = allot_context_new(NULL);
    allot_context_set_threads(context, 1);
    return context;
}

bool accepted(allot_status status)
{
    if (status == ALLOT_OK) return true;
    bool refused = status == ALLOT_BAD_GEOMETRY || status == ALLOT_BAD_OPTION ||
                   status == ALLOT_BAD_FILE || status == ALLOT_TOO_LARGE;
    const char *message = allot_context_error(fuzz_context());
    if (getenv("FUZZ_SHOW")) printf("refused: %s\n", message);
    if (refused && *message) return false;
    (void)fprintf(stderr, "%s: %s\n", allot_status_text(status), message);
    abort();
}
