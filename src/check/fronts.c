// Which stretches of a surveyed or drawn parcel's outline are on streets. An edge may be partly on
// a street and partly on a neighbour, so it is cut where that changes.
#include "base/sort.h"
#include "check/plat.h"
#include "parcel/measures.h"
#include "streets/frontage.h"

// In metres. No street is narrower than the first. A free stretch between two neighbours that is
// shorter than the second is a crack. The third is how far beyond a stretch a neighbour is sought
// that overlaps too far to face it.
#define NARROWEST_STREET 3.0
#define LEAST_STRETCH 0.51
#define PROBE 0.1
// The width given to a street that is known only by the room left for it.
#define UNKNOWN_WIDTH 10.0
#define REPEAT 0.9 // Intersection over union from which two parcels are one, drawn twice.

// As an edge's resource, it keeps alt_frontage_bridge() from carrying a street across.
static const allot_edge covered = {.resource = "neighbour"};

typedef struct {
    alt_edge_finder edges;
    const alt_frontage *streets; // NULL if there are none.
    int32_t parcel;
    bool on_hole;
    alt_frame frame; // Of the edge.
    alt_border border;
} tracer;

static alt_vec along(const tracer *t, double x)
{
    return alt_step(t->frame.origin, t->frame.axis, x);
}

static allot_status add_free(tracer *t, double from, double to)
{
    alt_arena *arena = t->edges.arena;
    bool hidden;
    alt_vec beyond = alt_from_frame(t->frame, (alt_vec){(from + to) / 2, -PROBE});
    ALT_TRY(alt_in_parcel(&t->edges, beyond, t->parcel, &hidden));
    if (hidden || (t->on_hole && !t->streets))
        return alt_border_add(arena, &t->border, along(t, from), covered);
    if (t->streets)
        return alt_frontage_add(arena, t->streets, along(t, from), along(t, to), NULL, &t->border);
    return alt_border_add(arena, &t->border, along(t, from),
                          (allot_edge){.width = UNKNOWN_WIDTH, .flags = ALLOT_EDGE_ACCESS});
}

typedef struct {
    alt_keyed *starts; // In order.
    double *ends;      // By the index of a start.
    int32_t count;
} covers;

static allot_status find_covers(tracer *t, alt_vec end, double length, covers *out)
{
    ALT_TRY(alt_edges_near(&t->edges, alt_extent_of(t->frame.origin, end, NARROWEST_STREET)));
    const alt_segments *found = &t->edges.found;
    *out = (covers){.starts = ALT_NEW(t->edges.arena, alt_keyed, found->count),
                    .ends = ALT_NEW(t->edges.arena, double, found->count)};
    ALT_NEED(out->starts && out->ends);
    for (int32_t i = 0; i < found->count; i++) {
        // A road beside the site gives access across its boundary.
        int32_t source = found->items[i].source;
        alt_vec part[2];
        if (source == t->parcel || (source == ALT_OF_BOUNDARY && t->streets) ||
            !alt_facing_part(t->frame, length, &found->items[i], NARROWEST_STREET, part))
            continue;
        out->starts[out->count++] = (alt_keyed){part[0].x, i};
        out->ends[i] = part[1].x;
    }
    alt_sort(out->starts, out->count);
    return ALLOT_OK;
}

static allot_status add_edge(tracer *t, alt_vec from, alt_vec to)
{
    double length = alt_distance(from, to), done = 0;
    t->frame = (alt_frame){from, alt_unit(alt_sub(to, from))};
    covers c;
    ALT_TRY(find_covers(t, to, length, &c));
    ALT_TRY(alt_border_add(t->edges.arena, &t->border, from, covered));
    for (int32_t i = 0; i < c.count; i++) {
        double start = c.starts[i].key;
        if (start - done > LEAST_STRETCH) {
            ALT_TRY(add_free(t, done, start));
            if (start > length - ALT_SNAP) return ALLOT_OK;
            ALT_TRY(alt_border_add(t->edges.arena, &t->border, along(t, start), covered));
        }
        done = alt_max(done, c.ends[c.starts[i].index]);
    }
    return c.count == 0 || length - done > LEAST_STRETCH ? add_free(t, done, length) : ALLOT_OK;
}

static allot_status keep_border(alt_arena *arena, const alt_border *border, allot_parcel *parcel)
{
    int32_t count = border->points.count;
    double *widths = ALT_NEW(arena, double, count);
    parcel->outline = (allot_polygon){
        ALT_COPY(arena, alt_vec, border->points.items, count),
        ALT_COPY(arena, int32_t, border->ends.items, border->ends.count), border->ends.count};
    ALT_NEED(widths && parcel->outline.points && parcel->outline.ring_ends);
    for (int32_t i = 0; i < count; i++) {
        allot_edge edge = border->edges.items[i];
        widths[i] = alt_edge_gives_access(edge) ? alt_max(edge.width, ALT_TOUCH) : 0;
    }
    parcel->street_widths = widths;
    int32_t front = alt_parcel_front(&parcel->outline, widths, count);
    parcel->street_id = widths[front] > 0 ? border->edges.items[front].street_id : 0;
    return ALLOT_OK;
}

static allot_status trace(tracer *t, allot_plat *plat)
{
    alt_plat_parcel *parcel = &plat->parcels[t->parcel];
    const allot_polygon *rings = &parcel->shape.outline;
    for (int32_t r = 0, i = 0; r < rings->ring_count; r++) {
        t->on_hole = r > 0;
        for (; i < rings->ring_ends[r]; i++)
            ALT_TRY(add_edge(t, rings->points[i], rings->points[alt_ring_next(rings, r, i)]));
        ALT_TRY(alt_border_close(t->edges.arena, &t->border));
    }
    alt_frontage_bridge(&t->border);
    ALT_TRY(alt_index_find(&plat->index, parcel->shape.extent, t->edges.arena, &t->edges.near));
    for (int32_t n = 0; n < t->edges.near.count; n++) {
        int32_t other = t->edges.near.items[n];
        if (other < t->parcel &&
            alt_better_overlap(&parcel->shape, &plat->parcels[other].shape, REPEAT) > REPEAT)
            parcel->repeat = true;
    }
    return keep_border(&plat->arena, &t->border, &parcel->info);
}

allot_status alt_plat_find_fronts(allot_context *context, alt_worker *worker,
                                  const allot_network *network, allot_plat *plat)
{
    alt_frontage frontage = {0};
    for (int32_t i = 0; i < plat->count; i++) {
        const allot_parcel *parcel = &plat->parcels[i].info;
        if (i % ALT_PLAT_STRIDE == 0) ALT_TRY(alt_progress(context, "fronts", i, plat->count));
        if (parcel->street_widths || parcel->outline.ring_count == 0) continue;
        if (plat->fronts == ALLOT_FRONTS_GIVEN) {
            if (network) ALT_TRY(alt_frontage_make(worker, network, &frontage));
            plat->fronts = frontage.segments.count     ? ALLOT_FRONTS_STREETS
                           : plat->boundary.ends.count ? ALLOT_FRONTS_SITE
                                                       : ALLOT_FRONTS_FREE;
        }
        alt_mark mark = alt_arena_mark(&worker->scratch);
        tracer t = {.edges = {.plat = plat, .arena = &worker->scratch},
                    .streets = frontage.segments.count ? &frontage : NULL,
                    .parcel = i};
        ALT_TRY(trace(&t, plat));
        alt_arena_rewind(&worker->scratch, mark);
    }
    return ALLOT_OK;
}
