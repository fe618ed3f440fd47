// Setback lines: the outlines of the envelopes that massing finds.
#include "geometry/samples.h"
#include "sheet/drawing.h"

// The cosine of 20 degrees. A side of an envelope follows a lot line that is this near parallel.
#define PARALLEL 0.94
#define NEAR_KERB 0.6 // Metres. More than lies between an arc and its straight pieces.

typedef struct {
    alt_io_drawing *drawing;
    alt_io_features envelopes;
    alt_io_pieces kerbs, streets;
    alt_ints found;
} gatherer;

// Only lots have setbacks, though massing finds an envelope for a park too.
static allot_status take_envelopes(void *user, int64_t index, const allot_massing *massing)
{
    (void)index;
    gatherer *g = user;
    alt_io_drawing *d = g->drawing;
    for (int32_t i = 0; i < massing->envelope_count; i++) {
        const allot_polygon *piece = &massing->envelope[i];
        if (!alt_extent_meet(alt_polygon_extent(piece), d->window)) continue;
        alt_vec inside;
        int32_t lot;
        ALT_TRY(alt_polygon_inside(&d->arena, piece, &inside));
        ALT_TRY(alt_io_land_at(d->scene, inside, &d->arena, &g->found, &lot));
        if (lot < 0 || d->scene->covers[lot] != ALT_IO_COVER_LOT) continue;
        allot_polygon copy;
        ALT_TRY(alt_polygon_copy(&d->arena, piece, &copy));
        ALT_NEED(ALT_PUSH(&d->arena, g->envelopes, (allot_io_feature){lot, .outline = copy}));
    }
    return ALLOT_OK;
}

// Looks outwards from the middle of an envelope's side to the lot line that it was set back from.
// The side faces a street if the land ends there at a right of way.
static allot_status faces_street(gatherer *g, const allot_polygon *lot, alt_vec a, alt_vec b,
                                 bool *out)
{
    alt_frame side = {alt_lerp(a, b, 0.5), alt_unit(alt_sub(b, a))};
    double nearest = INFINITY;
    bool parallel = false;
    for (int32_t i = 0; i < lot->ring_ends[0]; i++) {
        alt_vec p = alt_to_frame(side, lot->points[i]);
        alt_vec q = alt_to_frame(side, lot->points[alt_ring_next(lot, 0, i)]);
        if ((p.x > 0) == (q.x > 0)) continue;
        double distance = -alt_lerp(p, q, p.x / (p.x - q.x)).y;
        if (distance < -ALT_SNAP || distance >= nearest) continue;
        nearest = distance;
        parallel = fabs(alt_unit(alt_sub(q, p)).x) >= PARALLEL;
    }
    *out = false;
    if (!parallel) return ALLOT_OK;
    alt_vec foot = alt_from_frame(side, (alt_vec){0, -nearest});
    ALT_TRY(alt_io_pieces_near(&g->kerbs, foot, NEAR_KERB, &g->drawing->arena, &g->found));
    *out = g->found.count > 0;
    // A road beside the site has the boundary for its edge.
    const alt_io_scene *s = g->drawing->scene;
    ALT_TRY(
        alt_io_pieces_near(&g->streets, foot, 3 * s->usual_width, &g->drawing->arena, &g->found));
    for (int32_t k = 0; k < g->found.count; k++) {
        const alt_io_piece *piece = &g->streets.all.items[g->found.items[k]];
        double reach = s->street_facts[piece->owner].width / 2 + NEAR_KERB;
        *out |= s->street_facts[piece->owner].access &&
                alt_segment_distance_squared(piece->a, piece->b, foot) <= reach * reach;
    }
    return ALLOT_OK;
}

// Marks the edges of the envelopes that follow a street.
static allot_status find_fronts(gatherer *g, const alt_io_linework *work, bool *fronts)
{
    alt_io_drawing *d = g->drawing;
    for (int32_t i = 0; i < d->figures.count; i++) {
        const alt_io_figure *f = &d->figures.items[i];
        if (f->part == ALT_IO_RIGHTS_OF_WAY)
            ALT_TRY(alt_io_pieces_add_shape(&d->arena, &f->shape, f->closed, i, &g->kerbs));
    }
    ALT_TRY(alt_io_pieces_index(&d->arena, &g->kerbs));
    ALT_TRY(alt_io_pieces_add(&d->arena, d->scene->streets, &g->streets));
    ALT_TRY(alt_io_pieces_index(&d->arena, &g->streets));
    for (int32_t h = 0; h < work->halves.count; h += 2) {
        const alt_io_half *half = &work->halves.items[h];
        const allot_io_feature *envelope = &g->envelopes.items[half->owner];
        alt_vec a = work->points.items[half->from], b = work->points.items[half->to];
        alt_vec left = alt_step(alt_lerp(a, b, 0.5), alt_left(alt_unit(alt_sub(b, a))), ALT_SNAP);
        bool forwards = alt_polygon_contains(&envelope->outline, left);
        ALT_TRY(faces_street(g, alt_io_outline_of(d->scene->land, (int32_t)envelope->id),
                             forwards ? a : b, forwards ? b : a, &fronts[h / 2]));
    }
    return ALLOT_OK;
}

allot_status alt_io_draw_setbacks(alt_io_drawing *drawing, const allot_lots *lots,
                                  const allot_params *params, bool whole)
{
    gatherer g = {.drawing = drawing};
    ALT_TRY(
        allot_lots_mass(drawing->scene->land->io->context, lots, params, 0, take_envelopes, &g));
    alt_io_linework work;
    ALT_TRY(alt_io_linework_make(&drawing->arena, &g.envelopes, true, &work));
    if (whole || !drawing->has[ALT_IO_RIGHTS_OF_WAY]) {
        for (int32_t i = 0; i < g.envelopes.count; i++)
            ALT_TRY(
                alt_io_add_rings(drawing, ALT_IO_SETBACKS, &work, &g.envelopes.items[i].outline));
        return ALLOT_OK;
    }
    bool *fronts = ALT_NEW(&drawing->arena, bool, work.halves.count / 2);
    ALT_NEED(fronts);
    ALT_TRY(find_fronts(&g, &work, fronts));
    return alt_io_add_chains(drawing, ALT_IO_SETBACKS, &work, fronts);
}
