// One block into parcels: the choice of a style (section 4.1 of Vanegas et al. 2012), its steps in
// order, and what is done when it fails. Each attempt starts from the contour, and its result is
// checked as it is read off the mesh, so no unsound parcel leaves here.
#include "subdivide/divide.h"

#include "base/random.h"
#include "blocks/blocks.h"
#include "geometry/samples.h"
#include "parcel/parcels.h"
#include "subdivide/alleys.h"
#include "subdivide/infill.h"
#include "subdivide/locked.h"
#include "subdivide/partition.h"
#include "subdivide/yield/yield.h"
#include "terrain/parcels.h"

// A style gets this many seeds before another takes its place.
enum { TRIES = 3 };
enum {
    RETRY_SEEDS = 2000,
    PIECE_SEEDS = 4000,
    ALLEY_SEEDS = 1 << 22
}; // Clear of the other children of the seed.

// The block as one face; or the faces that its locks leave of it, each with a seed of its own.
static allot_status start_whole(alt_splitter *s, allot_kind kind)
{
    if (s->lock_count == 0) return alt_splitter_start(s, kind);
    int32_t *sources;
    ALT_TRY(alt_lay_locks(s, kind, NULL, 0, &sources));
    for (int32_t f = 0; f < s->mesh.faces.count; f++)
        s->mesh.faces.items[f].seed = alt_seed_child(s->seed, PIECE_SEEDS + (uint64_t)f);
    return ALLOT_OK;
}

static bool is_lot(const alt_mesh *mesh, int32_t face)
{
    return alt_face_exists(mesh, face) && mesh->faces.items[face].tag == ALLOT_KIND_LOT;
}

// `*style` is left as the style that was used.
static allot_status run_style(alt_splitter *s, alt_style *style, bool with_corners)
{
    if (*style != ALT_STYLE_NONE && *style != ALT_STYLE_RECURSIVE) {
        if (s->settings->sizing != ALT_SIZING_MIDDLE) return alt_split_for_yield(s);
        ALT_TRY(alt_split_rows(s, style));
        ALT_TRY(alt_split_inner(s));
        ALT_TRY(alt_join_holdings(s));
        return alt_cut_corners(s);
    }
    if (s->settings->use)
        return start_whole(
            s, (allot_kind)alt_parcel_tag(ALLOT_KIND_OPEN, (allot_use)s->settings->use, 0));
    ALT_TRY(start_whole(s, *style == ALT_STYLE_NONE ? ALLOT_KIND_WHOLE : ALLOT_KIND_LOT));
    if (*style == ALT_STYLE_RECURSIVE && s->settings->lots > 0) return alt_split_partition(s);
    if (with_corners) ALT_TRY(alt_cut_corners(s));
    if (*style == ALT_STYLE_NONE) return ALLOT_OK;
    for (int32_t f = 0, count = s->mesh.faces.count; f < count; f++)
        if (is_lot(&s->mesh, f)) ALT_TRY(alt_split_recursive(s, f, ALT_CUT_BY_BOX));
    return alt_join_holdings(s);
}

// Lots are joined last, or the infill would divide them again.
static allot_status run_with_infill(alt_splitter *s, alt_style *style, bool with_corners)
{
    const alt_lot_settings *given = s->settings;
    if (*style == ALT_STYLE_NONE || given->lots > 0 || !alt_needs_infill(s))
        return run_style(s, style, with_corners);
    alt_lot_settings unjoined = *given;
    unjoined.merge_share = 0;
    s->settings = &unjoined;
    allot_status status = run_style(s, style, with_corners);
    if (status == ALLOT_OK) status = alt_infill(s);
    s->settings = given;
    return status == ALLOT_OK && given->sizing == ALT_SIZING_MIDDLE ? alt_join_holdings(s) : status;
}

// The caller has the locked parcels already, and bit for bit. They are read off the mesh with the
// others only so that the whole block is checked.
static void leave_out_locks(allot_parcels *parcels)
{
    int32_t kept = 0;
    for (int32_t i = 0; i < parcels->count; i++)
        if (parcels->items[i].kind != (allot_kind)ALT_KIND_LOCKED)
            parcels->items[kept++] = parcels->items[i];
    parcels->count = kept;
}

// What the style made of the land behind the alleys is inner land.
static void mark_inner(alt_mesh *mesh)
{
    for (alt_face *f = mesh->faces.items; f < mesh->faces.items + mesh->faces.count; f++)
        if (alt_tag_kind(f->tag) == ALLOT_KIND_LOT || alt_tag_kind(f->tag) == ALLOT_KIND_WHOLE)
            f->tag = alt_parcel_tag(ALLOT_KIND_INNER, ALLOT_USE_NONE, alt_tag_lot_type(f->tag));
}

typedef struct {
    alt_style style;
    bool with_corners;
    uint32_t flags;
} plan;

// A failure may hang on where one cut fell, so other seeds are tried.
static allot_status carry_out(alt_splitter s, const allot_block *block, plan p, allot_parcels **out)
{
    alt_worker *worker = s.worker;
    alt_mark mark = alt_arena_mark(&worker->arena), scratch = alt_arena_mark(&worker->scratch);
    allot_status status = ALLOT_FAILED;
    for (int i = 0; i < TRIES && status == ALLOT_FAILED; i++) {
        alt_style used = p.style;
        s.flags = p.flags;
        status = run_with_infill(&s, &used, p.with_corners);
        if (status == ALLOT_OK && s.lock_count > 0) alt_restore_corners(&s);
        if (status == ALLOT_OK && s.true_sides) mark_inner(&s.mesh);
        if (status == ALLOT_OK)
            status = alt_mark_steep(&s.mesh, s.contour->frame, s.settings->ground,
                                    s.settings->slope_max, !s.wary, &worker->scratch);
        alt_division division = {.mesh = &s.mesh,
                                 .contour = s.contour,
                                 .sides = s.true_sides ? s.true_sides : s.sides,
                                 .block_id = block->id,
                                 .standard = s.settings->standard,
                                 .flags = s.flags,
                                 .style = alt_style_name(used)};
        if (status == ALLOT_OK) status = alt_parcels_make(worker, &division, out);
        if (status == ALLOT_OK) alt_partition_number(s.settings, *out);
        if (status == ALLOT_OK) alt_parcels_set_ground(*out, s.settings->ground);
        if (status == ALLOT_OK && s.lock_count > 0) leave_out_locks(*out);
        alt_arena_rewind(&worker->arena, mark);
        alt_arena_rewind(&worker->scratch, scratch);
        s.seed = alt_seed_child(s.seed, RETRY_SEEDS);
        s.wary = true;
    }
    return status;
}

static bool has_access(const alt_splitter *s)
{
    for (int32_t i = 0; i < alt_point_count(&s->contour->walks); i++)
        if (s->sides[i].flags & ALLOT_EDGE_ACCESS) return true;
    return false;
}

// Too small for one lot, or on the whole too thin for one.
static bool is_sliver(const alt_splitter *s)
{
    double area = alt_polygon_area(&s->contour->walks),
           length = alt_polygon_length(&s->contour->walks);
    return area < s->settings->standard.area_min ||
           alt_thickness(area, length) < s->settings->standard.width_min;
}

// Islands and slivers stay whole, and so does a block with no street unless its lots may do
// without.
static plan first_plan(const alt_splitter *s, const allot_block *block)
{
    const alt_lot_settings *o = s->settings;
    if (o->use) return (plan){.style = ALT_STYLE_NONE};
    bool overruled =
        allot_params_get(block->params, "style") || allot_params_get(block->params, "lots") ||
        allot_params_get(block->params, "shares") || allot_params_get(block->params, "areas");
    if (block->flags & ALLOT_BLOCK_ISLAND && !overruled) return (plan){.style = ALT_STYLE_NONE};
    if (o->lots > 0) return (plan){.style = ALT_STYLE_RECURSIVE};
    if (o->sizing != ALT_SIZING_MIDDLE && o->style != ALT_STYLE_NONE)
        return (plan){.style = ALT_STYLE_SKELETON};
    if (o->style == ALT_STYLE_AUTO && is_sliver(s)) return (plan){.style = ALT_STYLE_NONE};
    if (has_access(s)) return (plan){.style = o->style, .with_corners = true};
    bool may_landlock =
        o->street_access < 1 && (o->style == ALT_STYLE_RECURSIVE || o->style == ALT_STYLE_AUTO);
    return (plan){.style = may_landlock ? ALT_STYLE_RECURSIVE : ALT_STYLE_NONE};
}

static allot_status take_locks(alt_splitter *s, alt_locks locks)
{
    alt_arena *arena = &s->worker->arena;
    allot_polygon *own = ALT_NEW(arena, allot_polygon, locks.count);
    ALT_NEED(own);
    for (int32_t i = 0; i < locks.count; i++) {
        int32_t count = alt_point_count(&locks.items[i]);
        alt_vec *points = ALT_NEW(arena, alt_vec, count);
        ALT_NEED(points);
        for (int32_t k = 0; k < count; k++)
            points[k] = alt_to_frame(s->contour->frame, locks.items[i].points[k]);
        own[i] = (allot_polygon){points, locks.items[i].ring_ends, locks.items[i].ring_count};
    }
    s->locks = own;
    s->lock_count = locks.count;
    return ALLOT_OK;
}

// With `inner`, the edges on alleys give access while the block is cut.
static allot_status start_block(alt_worker *worker, const allot_block *block,
                                const alt_lot_settings *settings, alt_locks locks, bool inner,
                                alt_splitter *s)
{
    alt_contour *contour = ALT_NEW(&worker->arena, alt_contour, 1);
    ALT_NEED(contour);
    ALT_TRY(alt_contour_make(worker, &block->outline, contour));
    int32_t count = alt_point_count(&contour->walks);
    allot_edge *sides = ALT_NEW(&worker->arena, allot_edge, count);
    ALT_NEED(sides);
    for (int32_t i = 0; i < count; i++) sides[i] = alt_block_edge(block, contour->sources[i]);
    *s = (alt_splitter){.worker = worker,
                        .contour = contour,
                        .sides = sides,
                        .settings = settings,
                        .seed = alt_seed_child((uint64_t)alt_block_seed(block, settings), 0)};
    if (inner) ALT_NEED(s->true_sides = ALT_COPY(&worker->arena, allot_edge, sides, count));
    for (int32_t i = 0; inner && i < count; i++)
        if (sides[i].flags & ALT_EDGE_ALLEY) sides[i].flags |= ALLOT_EDGE_ACCESS;
    ALT_TRY(take_locks(s, locks));
    return alt_buildings_of(&worker->arena, block, contour->frame, settings->setback,
                            &s->buildings);
}

static allot_status divide(const alt_splitter *s, const allot_block *block, plan first,
                           allot_parcels **out)
{
    allot_status status = carry_out(*s, block, first, out);
    if (status == ALLOT_FAILED && first.style != ALT_STYLE_RECURSIVE &&
        first.style != ALT_STYLE_NONE)
        status = carry_out(*s, block, (plan){ALT_STYLE_RECURSIVE, true, ALLOT_FLAG_FALLBACK}, out);
    if (status == ALLOT_FAILED)
        status = carry_out(*s, block, (plan){ALT_STYLE_NONE, false, ALLOT_FLAG_FALLBACK}, out);
    return status;
}

static allot_status divide_piece(const alt_splitter *whole, allot_block block, alt_locks locks,
                                 const alt_alley_piece *piece, allot_parcels **out)
{
    alt_worker *worker = whole->worker;
    block.outline = alt_border_polygon(&piece->land);
    block.edges = piece->land.edges.items;
    allot_polygon *own = ALT_NEW(&worker->arena, allot_polygon, locks.count);
    ALT_NEED(own);
    int32_t count = 0;
    for (int32_t i = 0; i < locks.count; i++) {
        alt_vec inside;
        ALT_TRY(alt_polygon_inside(&worker->scratch, &locks.items[i], &inside));
        if (alt_polygon_contains(&block.outline, inside)) own[count++] = locks.items[i];
    }
    alt_splitter s;
    ALT_TRY(
        start_block(worker, &block, &piece->settings, (alt_locks){own, count}, piece->inner, &s));
    return divide(&s, &block, first_plan(&s, &block), out);
}

// Leaves `*out` NULL if the block has no room for an alley.
static allot_status divide_with_alleys(const alt_splitter *s, const allot_block *block,
                                       alt_locks locks, alt_style style, allot_parcels **out)
{
    alt_arena *arena = &s->worker->arena;
    alt_alley_layout layout;
    ALT_TRY(alt_lay_alleys(s, style, &layout));
    if (layout.count == 0) return ALLOT_OK;
    allot_parcels **pieces = ALT_ZEROED(arena, allot_parcels *, layout.count);
    ALT_NEED(pieces);
    allot_status status = ALLOT_OK;
    alt_mark mark = alt_arena_mark(arena);
    for (int32_t i = 0; status == ALLOT_OK && i < layout.count; i++) {
        allot_block own = *block;
        own.seed = alt_seed_short(alt_seed_child(s->seed, ALLEY_SEEDS + (uint64_t)i));
        status = divide_piece(s, own, locks, &layout.pieces[i], &pieces[i]);
        alt_arena_rewind(arena, mark);
    }
    if (status == ALLOT_OK)
        status = alt_parcels_join(&arena->allocator, pieces, layout.count, layout.alleys,
                                  s->settings->first_number, out);
    for (int32_t i = 0; i < layout.count; i++) allot_parcels_free(pieces[i]);
    return status;
}

allot_status alt_divide_block(alt_worker *worker, const allot_block *block,
                              const alt_lot_settings *settings, alt_locks locks,
                              allot_parcels **out)
{
    *out = NULL;
    alt_splitter s;
    ALT_TRY(start_block(worker, block, settings, locks, false, &s));
    plan first = first_plan(&s, block);
    alt_lot_settings plain;
    if (settings->alley_width > 0) {
        bool wanted = first.style != ALT_STYLE_NONE && settings->lots == 0 && has_access(&s);
        allot_status laid =
            wanted ? divide_with_alleys(&s, block, locks, first.style, out) : ALLOT_OK;
        // A piece with a neck too thin to work on is no fault of the block's outline.
        if (laid == ALLOT_FAILED || laid == ALLOT_BAD_GEOMETRY) first.flags = ALLOT_FLAG_FALLBACK;
        else if (laid != ALLOT_OK || *out) return laid;
        plain = *settings;
        plain.alley_width = 0;
        s.settings = &plain;
    }
    allot_status status = divide(&s, block, first, out);
    if (status == ALLOT_FAILED) return alt_fail(&worker->error, status, "its outline is not sound");
    return status;
}
