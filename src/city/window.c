// Remakes the faces that edits reach, from the streets in a window round them alone.
//
// The street graph is local, so a face that lies inside the window is just as the whole city would
// give it. The city remembers its faces, and the window takes in each old one that is reached; so
// it holds every new face too, unless the edits have closed off part of the land outside the city.
// They can have done that only if the outside runs along them twice, once on either side. The
// window then grows until the two sides are seen to be one, or the new face is whole.
#include "city/rebuild.h"

#include "streets/face_blocks.h"

// Fewer faces than this take less time than starting threads.
enum { FEW_FACES = 200 };

typedef struct {
    alt_rebuild *s;
    alt_street_settings settings;
    alt_index dirty, lines;
    alt_ints near;
    alt_id_map old_faces;
    alt_extent trusted;
    bool whole; // The graph is that of all the streets.
    alt_worker worker;
    allot_network network;
    alt_graph graph;
    alt_ints faces; // Those of the graph that are reached.
} window;

static bool segment_meets(alt_vec a, alt_vec b, alt_extent box)
{
    if (!alt_extent_meet(alt_extent_of(a, b, 0), box)) return false;
    alt_vec along = alt_sub(b, a), half = alt_scale(alt_sub(box.high, box.low), 0.5);
    double off = alt_cross(along, alt_sub(alt_add(box.low, half), a));
    return fabs(off) <= fabs(along.x) * half.y + fabs(along.y) * half.x;
}

static bool outline_meets(const allot_polygon *outline, alt_extent box)
{
    for (int32_t r = 0, i = 0; r < outline->ring_count; r++)
        for (; i < outline->ring_ends[r]; i++)
            if (segment_meets(outline->points[i], outline->points[alt_ring_next(outline, r, i)],
                              box))
                return true;
    return alt_polygon_contains(outline, box.low);
}

// Old and new faces are judged by this same test, so one that has not changed is in both or
// neither.
static allot_status is_reached(window *w, const allot_polygon *face, bool *reached)
{
    *reached = w->s->everywhere;
    if (*reached) return ALLOT_OK;
    ALT_TRY(alt_index_find(&w->dirty, alt_polygon_extent(face), w->s->arena, &w->near));
    for (int32_t i = 0; i < w->near.count && !*reached; i++)
        *reached = outline_meets(face, w->s->dirty.items[w->near.items[i]]);
    return ALLOT_OK;
}

// Twice as far as mending and a turning circle reach, since the streets on both sides have them,
// and as far as a road may be from the land that fronts on it.
static double margin_of(const window *w)
{
    return 8 * w->settings.join + 2.2 * w->settings.turning_radius + ALT_KERB_ERROR;
}

static allot_status find_old_faces(window *w)
{
    alt_rebuild *s = w->s;
    alt_extent all = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (int32_t i = 0; i < s->dirty.count; i++) all = alt_extent_join(all, s->dirty.items[i]);
    alt_records faces;
    ALT_TRY(alt_city_list(s->city, ALT_FACES, s->everywhere ? NULL : &all, &faces));
    for (int32_t i = 0; i < faces.count; i++) {
        const alt_region *face = faces.items[i];
        bool reached;
        ALT_TRY(is_reached(w, &face->shown.outline, &reached));
        if (!reached) continue;
        ALT_NEED(alt_id_map_add(s->arena, &w->old_faces, alt_id_of(face), face));
        all = alt_extent_join(all, face->record.box);
    }
    w->trusted = alt_extent_grown(all, ALT_DIRTY_MARGIN);
    if (w->settings.turning_radius == 0 || s->everywhere) return ALLOT_OK;
    // A turning circle may reach in from the next face, but is there only if that face is land.
    all = alt_extent_grown(all, margin_of(w));
    ALT_TRY(alt_city_list(s->city, ALT_FACES, &all, &faces));
    for (int32_t i = 0; i < faces.count; i++)
        w->trusted = alt_extent_join(w->trusted, ((const alt_record *)faces.items[i])->box);
    return ALLOT_OK;
}

allot_status alt_list_land(const allot_city *city, allot_layer layer, const alt_extent *box,
                           alt_arena *arena, alt_land *out)
{
    alt_records areas;
    ALT_TRY(alt_store_list(&city->tables[layer], box, arena, &areas));
    for (int32_t i = 0; i < areas.count; i++)
        ALT_NEED(ALT_PUSH(arena, *out, ((const alt_region *)areas.items[i])->border));
    return ALLOT_OK;
}

static allot_status exclude_block(window *w, const allot_polygon *outline)
{
    alt_border border = {0};
    ALT_TRY(alt_border_add_polygon(&w->worker.arena, &border, outline, NULL));
    ALT_NEED(ALT_PUSH(&w->worker.arena, w->network.exclusions, border));
    return ALLOT_OK;
}

// Those that streets have just cut are among the old blocks, and their pieces among the new.
static allot_status exclude_drawn(window *w, const alt_extent *box)
{
    const alt_rebuild *s = w->s;
    alt_records blocks;
    ALT_TRY(alt_store_list(&s->city->tables[ALLOT_LAYER_BLOCKS], box, &w->worker.arena, &blocks));
    for (int32_t i = 0; i < blocks.count; i++) {
        const alt_block *block = blocks.items[i];
        if (alt_block_is_drawn(block) && !block->pending.doomed &&
            !alt_id_map_has(&s->old_ids, block->block.id))
            ALT_TRY(exclude_block(w, &block->block.outline));
    }
    for (int32_t i = 0; i < s->news.count; i++)
        ALT_TRY(exclude_block(w, &s->news.items[i].block.outline));
    return ALLOT_OK;
}

static allot_status add_streets_in(window *w, const alt_extent *box, alt_id_map *streets)
{
    alt_records found;
    ALT_TRY(
        alt_store_list(&w->s->city->tables[ALLOT_LAYER_STREETS], box, &w->worker.arena, &found));
    for (int32_t i = 0; i < found.count; i++)
        ALT_NEED(
            alt_id_map_add(&w->worker.arena, streets, alt_id_of(found.items[i]), found.items[i]));
    return ALLOT_OK;
}

// A street that runs out of the window seems to end loose there. If anything but its own junction
// is near that end, closing the gap could swing the street; so all that meets it is taken in.
static allot_status secure_end(window *w, const alt_street *street, int64_t node,
                               alt_id_map *streets)
{
    const allot_city *city = w->s->city;
    alt_vec end = allot_city_get_node(city, node)->at;
    if (alt_extent_holds(w->trusted, end)) return ALLOT_OK;
    alt_extent box = alt_extent_of(end, end, 2 * w->settings.join);
    allot_window near = {box.low, box.high};
    if (allot_city_find(city, ALLOT_LAYER_STREETS, &near, NULL, 0) ==
        allot_city_node_streets(city, node, NULL, 0))
        return ALLOT_OK;
    box = alt_extent_grown(street->record.box, margin_of(w));
    return add_streets_in(w, &box, streets);
}

// The network only borrows the city's records.
static allot_status list_streets(window *w, const alt_extent *box)
{
    alt_id_map streets = {0};
    ALT_TRY(add_streets_in(w, box, &streets));
    w->whole = streets.keys.count == allot_city_count(w->s->city, ALLOT_LAYER_STREETS);
    for (int32_t i = 0, count = streets.keys.count; i < count && !w->whole; i++) {
        const alt_street *street = streets.values.items[i];
        ALT_TRY(secure_end(w, street, street->shown.from, &streets));
        ALT_TRY(secure_end(w, street, street->shown.to, &streets));
    }
    for (int32_t i = 0; i < streets.keys.count; i++) {
        alt_street *street = (alt_street *)streets.values.items[i];
        if (alt_street_is_passive(street)) continue;
        // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
        ALT_NEED(ALT_PUSH(&w->worker.arena, w->network.streets, &street->line));
    }
    return ALLOT_OK;
}

static allot_status make_graph(window *w)
{
    alt_arena_reset(&w->worker.arena);
    w->network = (allot_network){0};
    alt_extent wider = alt_extent_grown(w->trusted, margin_of(w));
    ALT_TRY(list_streets(w, w->s->everywhere ? NULL : &wider));
    const alt_extent *box = w->whole ? NULL : &wider;
    // A boundary alone makes no block: the city may be one of drawn blocks that were clipped to it.
    if (w->network.streets.count > 0 || (!w->whole && w->old_faces.keys.count > 0)) {
        ALT_TRY(alt_list_land(w->s->city, ALLOT_LAYER_BOUNDARIES, NULL, &w->worker.arena,
                              &w->network.boundaries));
        ALT_TRY(alt_list_land(w->s->city, ALLOT_LAYER_EXCLUSIONS, box, &w->worker.arena,
                              &w->network.exclusions));
        ALT_TRY(exclude_drawn(w, box));
    }
    allot_status status = alt_graph_make(&w->worker, &w->network, w->settings, &w->graph);
    if (status != ALLOT_OK) w->s->city->context->error = w->worker.error;
    return status;
}

// Counts the stretches of the walk that come into the window, pass a changed line and leave again.
static allot_status count_passes(window *w, int32_t first, int32_t *passes)
{
    const alt_plane *plane = &w->graph.plane;
    int32_t start = first;
    while (alt_extent_holds(w->trusted, alt_plane_from(plane, start))) {
        start = plane->nexts[start];
        if (start == first) return ALLOT_OK;
    }
    bool touched = false;
    for (int32_t h = plane->nexts[start]; h != start; h = plane->nexts[h]) {
        alt_vec p = alt_plane_from(plane, h);
        if (!alt_extent_holds(w->trusted, p)) touched = false;
        else if (!touched) {
            ALT_TRY(alt_index_find(&w->lines, (alt_extent){p, p}, w->s->arena, &w->near));
            touched = w->near.count > 0;
            *passes += touched;
        }
    }
    return ALLOT_OK;
}

static allot_status is_in_doubt(window *w, bool *doubt)
{
    int32_t passes = 0;
    const alt_plane_faces *faces = &w->graph.faces;
    for (int32_t f = 0; f < faces->count && !w->whole && !w->graph.limits.bounded; f++)
        for (int32_t walk = faces->firsts[f]; walk >= 0; walk = faces->walks[walk].next)
            ALT_TRY(count_passes(w, faces->walks[walk].first, &passes));
    *doubt = passes > 1;
    return ALLOT_OK;
}

static allot_status outline_face(window *w, int32_t face, alt_points *points, alt_ints *ends)
{
    const alt_plane_faces *faces = &w->graph.faces;
    points->count = ends->count = 0;
    for (int32_t walk = faces->firsts[face]; walk >= 0; walk = faces->walks[walk].next) {
        int32_t first = faces->walks[walk].first, h = first;
        do {
            ALT_NEED(ALT_PUSH(w->s->arena, *points, alt_plane_from(&w->graph.plane, h)));
            h = w->graph.plane.nexts[h];
        } while (h != first);
        ALT_NEED(ALT_PUSH(w->s->arena, *ends, points->count));
    }
    return ALLOT_OK;
}

static allot_status add_blocks_on(window *w, const alt_region *face)
{
    alt_arena *scratch = &w->worker.scratch;
    alt_arena_reset(scratch);
    alt_records blocks;
    ALT_TRY(alt_store_list(&w->s->city->tables[ALLOT_LAYER_BLOCKS], &face->record.box, scratch,
                           &blocks));
    for (int32_t i = 0; i < blocks.count; i++) {
        const alt_block *block = blocks.items[i];
        if (!alt_block_is_drawn(block) && alt_extent_holds(face->record.box, block->inside) &&
            alt_polygon_contains(&face->shown.outline, block->inside))
            ALT_TRY(alt_rebuild_add_old(w->s, block));
    }
    return ALLOT_OK;
}

static allot_status replace_faces(window *w, bool make_blocks)
{
    allot_city *city = w->s->city;
    for (int32_t i = 0; i < w->old_faces.keys.count; i++) {
        if (make_blocks) ALT_TRY(add_blocks_on(w, w->old_faces.values.items[i]));
        ALT_TRY(alt_city_remove(city, ALT_FACES, w->old_faces.keys.items[i]));
    }
    alt_points points = {0};
    alt_ints ends = {0};
    for (int32_t f = 1; f < w->graph.faces.count; f++) {
        if (!w->graph.is_land[f]) continue;
        ALT_TRY(outline_face(w, f, &points, &ends));
        if (!points.items || !ends.items) continue;
        allot_polygon outline = {points.items, ends.items, ends.count};
        alt_extent box = alt_polygon_extent(&outline);
        bool reached = w->whole || (alt_extent_holds(w->trusted, box.low) &&
                                    alt_extent_holds(w->trusted, box.high));
        if (reached) ALT_TRY(is_reached(w, &outline, &reached));
        if (!reached) continue;
        alt_region *face =
            alt_region_make(&city->allocator, alt_city_new_id(city, ALT_FACES), &outline, NULL);
        ALT_TRY(alt_city_put(city, ALT_FACES, face));
        ALT_NEED(ALT_PUSH(w->s->arena, w->faces, f));
        if (make_blocks) ALT_TRY(add_blocks_on(w, face));
    }
    return ALLOT_OK;
}

static allot_status blocks_of_face(const void *user, int32_t index, alt_worker *worker,
                                   alt_batch *batch)
{
    const window *w = user;
    return alt_face_blocks(worker, &w->graph, w->faces.items[index], batch);
}

static allot_status build_blocks(window *w)
{
    allot_context *context = w->s->city->context;
    int32_t threads = context->threads;
    if (w->faces.count < FEW_FACES) context->threads = 1;
    allot_status status = alt_batch_run(context, w->faces.count, blocks_of_face, w, &w->s->built);
    context->threads = threads;
    return status;
}

static allot_status redo(window *w, bool make_blocks)
{
    alt_rebuild *s = w->s;
    ALT_TRY(alt_index_make(s->arena, s->arena, s->dirty.items, s->dirty.count, &w->dirty));
    ALT_TRY(alt_index_make(s->arena, s->arena, s->lines.items, s->lines.count, &w->lines));
    ALT_TRY(find_old_faces(w));
    for (bool doubt = true; doubt;) {
        ALT_TRY(make_graph(w));
        ALT_TRY(is_in_doubt(w, &doubt));
        if (doubt)
            w->trusted =
                alt_extent_grown(w->trusted, alt_distance(w->trusted.low, w->trusted.high) / 3);
    }
    ALT_TRY(replace_faces(w, make_blocks));
    return make_blocks ? build_blocks(w) : ALLOT_OK;
}

allot_status alt_window_redo(alt_rebuild *s, bool make_blocks)
{
    if (s->dirty.count == 0 && !s->everywhere) return ALLOT_OK;
    window w = {s, alt_street_settings_of(allot_city_params(s->city, ALLOT_SCOPE_STREETS)),
                .worker = alt_worker_make(&s->city->allocator)};
    allot_status status = redo(&w, make_blocks);
    alt_worker_free(&w.worker);
    return status;
}
