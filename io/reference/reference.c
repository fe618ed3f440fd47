#include "reference/reference.h"

#include "base/job.h"

// A page draws this many points in a few frames, and searches them at each move of the pointer.
enum { MOST_POINTS_SENT = 80000 };

void alt_io_reference_free(alt_io_reference *r)
{
    free(r->points.items);
    free(r->ends.items);
    alt_arena_free(&r->arena);
    alt_arena_free(&r->of_index);
    *r = (alt_io_reference){0};
}

void alt_io_references_free(alt_io_references *all)
{
    for (int32_t i = 0; i < all->list.count; i++) alt_io_reference_free(&all->list.items[i]);
    alt_io_reference_free(&all->last_removed);
    free(all->list.items);
    free(all->removed.items);
    *all = (alt_io_references){0};
}

static int32_t start_of(const alt_io_reference *r, int32_t piece)
{
    return piece ? r->ends.items[piece - 1] : 0;
}

static allot_status make_index(alt_io_reference *r, alt_arena *arena, alt_arena *scratch)
{
    alt_extent *boxes = ALT_NEW(scratch, alt_extent, r->ends.count);
    ALT_NEED(boxes);
    for (int32_t i = 0; i < r->ends.count; i++)
        boxes[i] = alt_extent_around(r->points.items + start_of(r, i),
                                     r->ends.items[i] - start_of(r, i), 0);
    alt_index index;
    ALT_TRY(alt_index_make(arena, scratch, boxes, r->ends.count, &index));
    r->index = index;
    r->box = alt_extent_around(r->points.items, r->points.count, 0);
    r->version++;
    r->is_saved = r->has_saved_points = false;
    return ALLOT_OK;
}

allot_status alt_io_reference_index(alt_io_reference *r)
{
    alt_arena arena = {0}, scratch = {0};
    allot_status status = make_index(r, &arena, &scratch);
    alt_arena_free(&scratch);
    alt_arena_free(status == ALLOT_OK ? &r->of_index : &arena);
    if (status == ALLOT_OK) r->of_index = arena;
    return status;
}

allot_point alt_io_moved_like(allot_point point, const allot_point from[2], const allot_point to[2])
{
    // As complex numbers, the one direction over the other is the turn and the scale.
    alt_vec was = alt_sub(from[1], from[0]), now = alt_sub(to[1], to[0]);
    alt_vec by =
        alt_scale((alt_vec){alt_dot(was, now), alt_cross(was, now)}, 1 / alt_dot(was, was));
    alt_vec p = alt_sub(point, from[0]);
    return alt_add(to[0], (alt_vec){p.x * by.x - p.y * by.y, p.x * by.y + p.y * by.x});
}

allot_status alt_io_reference_move(allot_io *io, alt_io_reference *r, const allot_point from[2],
                                   const allot_point to[2])
{
    alt_points old = r->points;
    allot_point *moved = malloc((size_t)old.count * sizeof *moved);
    ALT_NEED(moved);
    bool sound = alt_distance(from[0], from[1]) > 0 && alt_distance(to[0], to[1]) > 0;
    for (int32_t i = 0; sound && i < old.count; i++) {
        moved[i] = alt_io_moved_like(old.items[i], from, to);
        sound = alt_in_range(moved[i]);
    }
    r->points = (alt_points){moved, old.count, old.count};
    allot_status status = sound ? alt_io_reference_index(r)
                                : alt_io_fail(io, ALLOT_BAD_GEOMETRY,
                                              "%s cannot be placed so; choose two points that "
                                              "are further apart",
                                              r->name);
    if (status != ALLOT_OK) r->points = old;
    free(status == ALLOT_OK ? old.items : moved);
    return status;
}

allot_status alt_io_reference_carry(allot_io *io, alt_io_reference *r, const char *plane,
                                    bool *in_reach)
{
    alt_io_enter();
    OGRSpatialReferenceH given = OSRNewSpatialReference(NULL);
    char *text = (char *)plane;
    bool on_earth = io->plane.working && OSRImportFromWkt(given, &text) == OGRERR_NONE;
    OGRSpatialReferenceH system = on_earth ? alt_io_system_copy(given) : NULL;
    alt_io_transform transform = {.scale = 1};
    *in_reach = !system || alt_io_transform_between(system, io->plane.working, &transform);
    alt_io_transform_apply(&transform, r->points.items, r->points.count);
    bool any_held = false;
    for (int32_t i = 0; *in_reach && i < r->points.count; i++) {
        *in_reach = alt_in_range(r->points.items[i]);
        any_held = any_held || alt_io_plane_holds(&io->plane, &transform, r->points.items[i]);
    }
    *in_reach &= any_held;
    alt_io_transform_free(&transform);
    alt_io_system_free(system);
    alt_io_system_free(given);
    return alt_io_leave(io, *in_reach ? alt_io_reference_index(r) : ALLOT_OK);
}

// ---- Windows

// The squares of the window in which something too small to have a shape has been drawn already.
typedef struct {
    allot_window window;
    double step;
    int32_t columns, rows;
    bool *taken;
} sieve;

static bool passes(const sieve *s, allot_point p)
{
    double column = floor((p.x - s->window.low.x) / s->step);
    double row = floor((p.y - s->window.low.y) / s->step);
    if (column < 0 || row < 0 || column >= s->columns || row >= s->rows) return false;
    bool *taken = &s->taken[(int32_t)row * s->columns + (int32_t)column], was = *taken;
    *taken = true;
    return !was;
}

// Keeps the ends, and each point that is a step or more from the last that was kept.
static allot_status add_piece(const allot_point *points, int32_t count, const sieve *s,
                              alt_arena *arena, alt_doubles *out)
{
    ALT_NEED(ALT_RESERVE(arena, *out, 1 + 2 * count));
    double *head = out->items + out->count;
    int32_t kept = 0, last = 0;
    bool has_size = false;
    for (int32_t i = 0; i < count; i++) {
        alt_vec way = alt_sub(points[i], points[last]);
        bool apart = alt_dot(way, way) >= s->step * s->step;
        has_size |= apart;
        if (!apart && i > 0 && i < count - 1) continue;
        head[1 + 2 * kept] = points[i].x;
        head[2 + 2 * kept++] = points[i].y;
        last = i;
    }
    *head = kept;
    if (has_size || passes(s, points[0])) out->count += 1 + 2 * kept;
    return ALLOT_OK;
}

allot_status alt_io_reference_find(const alt_io_reference *r, allot_window window, double pixel,
                                   alt_arena *arena, alt_doubles *out, bool *rough)
{
    enum { MOST_SQUARES_ALONG = 2048 };
    alt_ints found = {0};
    ALT_TRY(alt_index_find(&r->index, window, arena, &found));
    int64_t total = 0;
    for (int32_t i = 0; i < found.count; i++)
        total += r->ends.items[found.items[i]] - start_of(r, found.items[i]);
    *rough = total > MOST_POINTS_SENT;
    alt_vec size = alt_sub(window.high, window.low);
    double span = alt_max(size.x, size.y);
    sieve s = {window, .step = *rough ? alt_max(pixel, span / MOST_SQUARES_ALONG) : 0};
    for (int32_t before = out->count;; s.step *= 2) {
        out->count = before;
        if (*rough) {
            s.columns = 1 + (int32_t)(size.x / s.step);
            s.rows = 1 + (int32_t)(size.y / s.step);
            ALT_NEED(s.taken = ALT_ZEROED(arena, bool, (int64_t)s.columns *s.rows));
        }
        bool is_last = !*rough || s.step > span;
        int32_t i = 0;
        for (; i < found.count && (!*rough || out->count - before <= 2 * MOST_POINTS_SENT); i++) {
            int32_t start = start_of(r, found.items[i]);
            ALT_TRY(add_piece(r->points.items + start, r->ends.items[found.items[i]] - start, &s,
                              arena, out));
        }
        if (is_last || i == found.count) return ALLOT_OK;
    }
}
