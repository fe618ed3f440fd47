// The outline of the streets' land. A file has it only as the sides of parcels.
#include "sheet/drawing.h"

// Metres. An edge this near the boundary or an exclusion lies on it; and land this far beyond an
// edge is its neighbour, though a survey may have left a crack.
#define ON_LIMIT 0.15
#define NEXT_DOOR 0.4
// A street's mouth is at most this many of the usual widths across, as it may be skew or flared.
#define WIDEST_MOUTH 4

typedef struct {
    alt_io_drawing *drawing;
    alt_io_pieces limits;
    alt_ints found;
    ALT_LIST(alt_io_curve)
    open; // Lines that run into a limit. End 2i starts line i, and 2i + 1 ends it.
} outliner;

typedef struct {
    int32_t land; // On how many of its sides.
    bool on_limit;
} surroundings;

static allot_status look_round(outliner *o, alt_vec a, alt_vec b, surroundings *out)
{
    alt_io_drawing *d = o->drawing;
    alt_vec middle = alt_lerp(a, b, 0.5), aside = alt_left(alt_unit(alt_sub(b, a)));
    ALT_TRY(alt_io_pieces_near(&o->limits, middle, ON_LIMIT, &d->arena, &o->found));
    *out = (surroundings){.on_limit = o->found.count > 0};
    for (int side = -1; side <= 1; side += 2) {
        int32_t land;
        ALT_TRY(alt_io_land_at(d->scene, alt_step(middle, aside, side * NEXT_DOOR), &d->arena,
                               &o->found, &land));
        out->land += land >= 0;
    }
    return ALLOT_OK;
}

static alt_vec end_of(const outliner *o, int32_t end)
{
    const alt_points *points = &o->open.items[end / 2].points;
    return points->items[end % 2 ? points->count - 1 : 0];
}

// Pairs the ends that face each other across a street where it crosses a limit. -1 is no partner.
static allot_status pair_ends(outliner *o, int32_t *partners)
{
    alt_arena *arena = &o->drawing->arena;
    int32_t count = 2 * o->open.count;
    double reach = WIDEST_MOUTH * o->drawing->scene->usual_width;
    alt_extent *boxes = ALT_NEW(arena, alt_extent, count);
    ALT_NEED(boxes);
    for (int32_t i = 0; i < count; i++) boxes[i] = alt_extent_of(end_of(o, i), end_of(o, i), 0);
    alt_index index;
    alt_ints near = {0};
    ALT_TRY(alt_index_make(arena, arena, boxes, count, &index));
    for (int32_t i = 0; i < count; i++) {
        double nearest = reach;
        partners[i] = -1;
        ALT_TRY(
            alt_index_find(&index, alt_extent_of(end_of(o, i), end_of(o, i), reach), arena, &near));
        for (int32_t k = 0; k < near.count; k++) {
            double distance = alt_distance(end_of(o, i), end_of(o, near.items[k]));
            surroundings s;
            if (distance == 0 || distance >= nearest) continue;
            ALT_TRY(look_round(o, end_of(o, i), end_of(o, near.items[k]), &s));
            if (!s.on_limit || s.land > 0) continue;
            nearest = distance;
            partners[i] = near.items[k];
        }
    }
    for (int32_t i = 0; i < count; i++)
        if (partners[i] >= 0 && partners[partners[i]] != i) partners[i] = -1;
    return ALLOT_OK;
}

// Appends the line that has this end, starting from it.
static allot_status append_from(outliner *o, int32_t end, alt_io_curve *out)
{
    const alt_io_curve *line = &o->open.items[end / 2];
    for (int32_t k = 0, n = line->points.count; k < n; k++) {
        int32_t i = end % 2 ? n - 1 - k : k;
        double bulge = k == n - 1 ? 0
                       : end % 2  ? -line->bulges.items[i - 1]
                                  : line->bulges.items[i];
        ALT_NEED(ALT_PUSH(&o->drawing->arena, out->points, line->points.items[i]) &&
                 ALT_PUSH(&o->drawing->arena, out->bulges, bulge));
    }
    return ALLOT_OK;
}

// Joins the open lines across the streets' mouths: first those that stay open, and then the rings.
static allot_status add_joined(outliner *o)
{
    alt_arena *arena = &o->drawing->arena;
    int32_t *partners = ALT_ZEROED(arena, int32_t, 2 * o->open.count);
    bool *taken = ALT_ZEROED(arena, bool, o->open.count);
    ALT_NEED(partners && taken);
    ALT_TRY(pair_ends(o, partners));
    for (int closed = 0; closed < 2; closed++)
        for (int32_t first = 0; first < 2 * o->open.count; first++) {
            if (taken[first / 2] || (!closed && partners[first] >= 0)) continue;
            alt_io_curve whole = {0};
            for (int32_t end = first; end >= 0 && !taken[end / 2]; end = partners[end ^ 1]) {
                taken[end / 2] = true;
                ALT_TRY(append_from(o, end, &whole));
            }
            ALT_NEED(ALT_PUSH(arena, whole.ends, whole.points.count));
            ALT_TRY(alt_io_add_figure(o->drawing, ALT_IO_RIGHTS_OF_WAY, whole, closed));
        }
    return ALLOT_OK;
}

// Its edges have land on one side only, and are no limit of the site.
allot_status alt_io_draw_rights_of_way(alt_io_drawing *drawing, const alt_io_linework *land)
{
    alt_arena *arena = &drawing->arena;
    outliner o = {.drawing = drawing};
    bool *wanted = ALT_ZEROED(arena, bool, land->halves.count / 2);
    ALT_NEED(wanted);
    ALT_TRY(alt_io_pieces_add(arena, drawing->scene->boundary, &o.limits));
    ALT_TRY(alt_io_pieces_add(arena, drawing->scene->exclusions, &o.limits));
    ALT_TRY(alt_io_pieces_index(arena, &o.limits));
    for (int32_t h = 0; h < land->halves.count; h += 2) {
        const alt_io_half *half = &land->halves.items[h];
        surroundings s;
        if (half->shared) continue;
        ALT_TRY(look_round(&o, land->points.items[half->from], land->points.items[half->to], &s));
        wanted[h / 2] = s.land < 2 && !s.on_limit;
    }
    alt_io_chains chains = {0};
    ALT_TRY(alt_io_linework_chains(arena, land, wanted, &chains));
    for (int32_t i = 0; i < chains.count; i++) {
        alt_io_curve curve = {0};
        ALT_TRY(alt_io_trace_chain(arena, land, chains.items[i], &curve));
        if (chains.items[i].closed)
            ALT_TRY(alt_io_add_figure(drawing, ALT_IO_RIGHTS_OF_WAY, curve, true));
        else ALT_NEED(ALT_PUSH(arena, o.open, curve));
    }
    return add_joined(&o);
}
