// Taking a plat in, and lending it out.
#include "check/plat.h"

#include "base/sort.h"
#include "blocks/blocks.h"
#include "geometry/samples.h"
#include "parcel/measures.h"
#include "planar/overlay.h"

#include <inttypes.h>
#include <string.h>

#define WIDEST_STREET 1000
#define WIDEST_JOIN 100

typedef struct {
    allot_context *context;
    allot_plat_input in;
    bool trusted;
    alt_worker worker;
    allot_plat *plat;
} reader;

static allot_status check_input(reader *r, const allot_plat_input *given)
{
    alt_error *error = &r->context->error;
    allot_plat_input *in = &r->in;
    if (!alt_read_sized(given, ALT_SIZE_THROUGH(allot_plat_input, standards), in, sizeof *in))
        return alt_fail(error, ALLOT_BAD_ARGUMENT, "the input's size is not set");
    if (in->count < 0 || (in->count > 0 && !in->parcels) || in->entrance_count < 0 ||
        (in->entrance_count > 0 && !in->entrances))
        return alt_fail(error, ALLOT_BAD_ARGUMENT, "the parcels or the entrances are missing");
    if (in->count > INT32_MAX / 2) return alt_fail(error, ALLOT_TOO_LARGE, "too many parcels");
    if (!(in->join >= 0 && in->join <= WIDEST_JOIN))
        return alt_fail(error, ALLOT_BAD_OPTION, "join must be from 0 to %d m", WIDEST_JOIN);
    for (int32_t i = 0; i < in->entrance_count; i++)
        if (!alt_in_range(in->entrances[i]))
            return alt_fail(error, ALLOT_BAD_GEOMETRY, "an entrance is out of range");
    for (int64_t i = 0; i < in->count; i++) {
        if (!in->parcels[i]) return alt_fail(error, ALLOT_BAD_ARGUMENT, "a parcel is NULL");
        if (in->standards)
            ALT_TRY(alt_params_expect(error, in->standards[i], ALLOT_SCOPE_STANDARD));
    }
    if (in->parcel_size == 0 || in->parcel_size > sizeof(allot_parcel))
        in->parcel_size = sizeof(allot_parcel);
    return alt_params_expect(error, in->standard, ALLOT_SCOPE_STANDARD);
}

// ---- The site and the blocks

// The land that `rings` wind round at least `least` times, as one border in the plat's arena.
static allot_status keep_land(reader *r, const alt_border *rings, int32_t least, alt_border *out)
{
    alt_land land = {0};
    bool hard = false;
    if (rings->ends.count > 0) ALT_TRY(alt_overlay(&r->worker, rings, least, &hard, &land));
    *out = (alt_border){0};
    for (int32_t i = 0; i < land.count; i++) {
        allot_polygon piece = alt_border_polygon(&land.items[i]);
        ALT_TRY(alt_border_add_polygon(&r->plat->arena, out, &piece, NULL));
    }
    return ALLOT_OK;
}

static allot_status unite(reader *r, const alt_land *pieces, alt_border *out)
{
    alt_border all = {0};
    for (int32_t i = 0; i < pieces->count; i++)
        ALT_TRY(alt_border_append(&r->worker.arena, &all, &pieces->items[i]));
    return keep_land(r, &all, 1, out);
}

static allot_status add_limits(allot_plat *plat, const alt_border *border, int32_t source)
{
    allot_polygon rings = alt_border_polygon(border);
    int32_t first = plat->limits.count;
    ALT_TRY(alt_segments_add_rings(&plat->arena, &rings, 0, &plat->limits));
    for (int32_t i = first; i < plat->limits.count; i++) {
        alt_segment *s = &plat->limits.items[i];
        *s = source == ALT_OF_BOUNDARY ? (alt_segment){s->to, s->from, source, false}
                                       : (alt_segment){s->from, s->to, source, false};
    }
    return ALLOT_OK;
}

static allot_status read_site(reader *r)
{
    allot_plat *plat = r->plat;
    if (r->in.network) {
        ALT_TRY(unite(r, &r->in.network->boundaries, &plat->boundary));
        ALT_TRY(unite(r, &r->in.network->exclusions, &plat->excluded));
    }
    if (plat->boundary.ends.count > 0 && plat->excluded.ends.count > 0) {
        alt_border both = {0};
        ALT_TRY(alt_border_append(&r->worker.arena, &both, &plat->boundary));
        ALT_TRY(alt_border_append(&r->worker.arena, &both, &plat->excluded));
        ALT_TRY(keep_land(r, &both, 2, &plat->excluded));
    }
    ALT_TRY(add_limits(plat, &plat->boundary, ALT_OF_BOUNDARY));
    ALT_TRY(add_limits(plat, &plat->excluded, ALT_OF_EXCLUSION));
    alt_extent *boxes = ALT_NEW(&r->worker.arena, alt_extent, plat->limits.count);
    ALT_NEED(boxes);
    for (int32_t i = 0; i < plat->limits.count; i++)
        boxes[i] = alt_extent_of(plat->limits.items[i].from, plat->limits.items[i].to, 0);
    return alt_index_make(&plat->arena, &r->worker.arena, boxes, plat->limits.count,
                          &plat->limit_index);
}

static allot_status read_blocks(reader *r)
{
    allot_plat *plat = r->plat;
    plat->block_count = r->in.blocks ? (int32_t)allot_blocks_count(r->in.blocks) : 0;
    plat->blocks = ALT_NEW(&plat->arena, struct alt_plat_block, plat->block_count);
    alt_keyed *order = ALT_NEW(&r->worker.arena, alt_keyed, plat->block_count);
    ALT_NEED(plat->blocks && order);
    for (int32_t i = 0; i < plat->block_count; i++)
        order[i] = (alt_keyed){(double)allot_blocks_get(r->in.blocks, i)->id, i};
    alt_sort(order, plat->block_count);
    for (int32_t i = 0; i < plat->block_count; i++) {
        const allot_block *block = allot_blocks_get(r->in.blocks, order[i].index);
        plat->blocks[i].id = block->id;
        ALT_TRY(alt_polygon_copy(&plat->arena, &block->outline, &plat->blocks[i].outline));
    }
    return ALLOT_OK;
}

static int32_t find_block(const allot_plat *plat, int64_t id)
{
    int32_t low = 0;
    for (int32_t high = plat->block_count; low < high;) {
        int32_t middle = (low + high) / 2;
        if (plat->blocks[middle].id < id) low = middle + 1;
        else high = middle;
    }
    return low < plat->block_count && plat->blocks[low].id == id ? low : -1;
}

// ---- Parcels

// A street of no width shows only in the edge's role.
static allot_status edges_of(alt_worker *worker, const allot_parcel *parcel, allot_edge **out)
{
    int32_t count = alt_point_count(&parcel->outline);
    ALT_NEED(*out = ALT_ZEROED(&worker->arena, allot_edge, count));
    for (int32_t i = 0; parcel->street_widths && i < count; i++) {
        double width = parcel->street_widths[i];
        if (!(width >= 0 && width <= WIDEST_STREET))
            return alt_fail(&worker->error, ALLOT_BAD_ARGUMENT,
                            "a street's width must be from 0 to %d m", WIDEST_STREET);
        bool fronts = parcel->edge_roles && parcel->edge_roles[i] == ALLOT_ROLE_FRONT;
        (*out)[i].width = alt_max(width, fronts ? ALT_TOUCH : 0);
    }
    return ALLOT_OK;
}

// Copies the outline into the plat, with its rings turned the right way.
static allot_status read_outline(reader *r, allot_parcel *parcel)
{
    alt_worker *worker = &r->worker;
    alt_contour contour;
    allot_edge *edges;
    if (!r->trusted) ALT_TRY(alt_contour_make(worker, &parcel->outline, &contour));
    ALT_TRY(edges_of(worker, parcel, &edges));
    allot_block given = {.outline = parcel->outline, .edges = edges}, valid = given;
    if (!r->trusted) ALT_TRY(alt_block_from_contour(&worker->arena, &given, &contour, &valid));
    ALT_TRY(alt_polygon_copy(&r->plat->arena, &valid.outline, &parcel->outline));
    if (!parcel->street_widths) return ALLOT_OK;
    double *widths = ALT_NEW(&r->plat->arena, double, alt_point_count(&valid.outline));
    ALT_NEED(parcel->street_widths = widths);
    for (int32_t i = 0; i < alt_point_count(&valid.outline); i++) widths[i] = valid.edges[i].width;
    return ALLOT_OK;
}

static allot_status read_parcel(reader *r, int32_t index)
{
    allot_plat *plat = r->plat;
    alt_plat_parcel *p = &plat->parcels[index];
    memcpy(&p->info, r->in.parcels[index], r->in.parcel_size);
    p->block = find_block(plat, p->info.block_id);
    plat->has_kinds |= p->info.street_widths || p->info.kind != ALLOT_KIND_LOT;
    ALT_TRY(read_outline(r, &p->info));
    p->shape = alt_measured_of(&p->info.outline);
    p->on_site = true;
    if (p->block < 0 && plat->boundary.ends.count > 0) {
        alt_vec inside;
        ALT_TRY(alt_polygon_inside(&r->worker.scratch, &p->info.outline, &inside));
        p->on_site = alt_border_holds(&plat->boundary, inside);
    }
    return ALLOT_OK;
}

static allot_status read_parcels(reader *r)
{
    allot_plat *plat = r->plat;
    plat->count = (int32_t)r->in.count;
    plat->parcels = ALT_ZEROED(&plat->arena, alt_plat_parcel, plat->count);
    alt_extent *boxes = ALT_ZEROED(&r->worker.arena, alt_extent, plat->count);
    ALT_NEED(plat->parcels && boxes);
    alt_mark mark = alt_arena_mark(&r->worker.arena);
    int32_t kept = 0, off_site = 0;
    for (int32_t i = 0; i < plat->count; i++) {
        alt_plat_parcel *p = &plat->parcels[i];
        if (i % ALT_PLAT_STRIDE == 0) ALT_TRY(alt_progress(r->context, "measure", i, plat->count));
        allot_status status = read_parcel(r, i);
        alt_arena_rewind(&r->worker.arena, mark);
        alt_arena_reset(&r->worker.scratch);
        if (status == ALLOT_BAD_GEOMETRY) {
            alt_notice(r->context, "parcel %" PRId64 " is left out: %s", p->info.id,
                       r->worker.error.text);
            *p = (alt_plat_parcel){.block = -1};
            r->worker.error.text[0] = '\0';
            continue;
        }
        ALT_TRY(status);
        boxes[i] = p->shape.extent;
        *(p->on_site ? &kept : &off_site) += 1;
    }
    if (kept == 0)
        return alt_fail(&r->worker.error, ALLOT_BAD_GEOMETRY, "there is no sound parcel%s",
                        off_site ? " within the boundary" : "");
    if (off_site > 0)
        alt_notice(r->context, "parcels outside the boundary, which are left out: %d", off_site);
    return alt_index_make(&plat->arena, &r->worker.arena, boxes, plat->count, &plat->index);
}

static allot_status read_standards(reader *r)
{
    allot_plat *plat = r->plat;
    alt_asked_of(r->in.standard, NULL, &plat->asked);
    const allot_params *last = NULL; // The parcels of a block follow each other, and share one.
    const alt_asked *asked = &plat->asked;
    for (int32_t i = 0; i < plat->count; i++) {
        const allot_params *own = r->in.standards ? r->in.standards[i] : NULL;
        if (own != last) {
            alt_asked *made = ALT_NEW(&plat->arena, alt_asked, 1);
            ALT_NEED(asked = made);
            alt_asked_of(last = own, r->in.standard, made);
        }
        plat->parcels[i].asked = asked;
    }
    return ALLOT_OK;
}

static allot_status read_names(reader *r)
{
    for (int32_t i = 0; r->in.names && i < r->plat->count; i++)
        if (r->in.names[i] && *r->in.names[i])
            ALT_NEED(r->plat->parcels[i].name = alt_arena_text(&r->plat->arena, r->in.names[i]));
    return ALLOT_OK;
}

static allot_status measure_parcels(reader *r)
{
    for (int32_t i = 0; i < r->plat->count; i++) {
        allot_parcel *p = &r->plat->parcels[i].info;
        if (p->outline.ring_count == 0) continue;
        int32_t count = alt_point_count(&p->outline);
        uint8_t *roles = ALT_NEW(&r->plat->arena, uint8_t, count);
        ALT_NEED(p->edge_roles = roles);
        ALT_TRY(alt_parcel_measure_shape(&r->worker.scratch, &p->outline, p));
        int32_t front = alt_parcel_front(&p->outline, p->street_widths, count);
        ALT_TRY(alt_parcel_measure_edges(&r->worker.scratch, &p->outline, p->street_widths, front,
                                         roles, p));
    }
    return ALLOT_OK;
}

// ---- The whole

static allot_status fill(reader *r)
{
    ALT_TRY(read_site(r));
    ALT_TRY(read_blocks(r));
    ALT_TRY(read_parcels(r));
    ALT_TRY(read_standards(r));
    ALT_TRY(read_names(r));
    ALT_TRY(alt_plat_find_fronts(r->context, &r->worker, r->in.network, r->plat));
    ALT_TRY(measure_parcels(r));
    ALT_TRY(alt_plat_join_streets(&r->worker, &r->in, r->plat));
    return alt_plat_tally(&r->worker.scratch, r->plat);
}

static allot_status make(allot_context *context, const allot_plat_input *input, bool trusted,
                         allot_plat **out)
{
    *out = NULL;
    reader r = {.context = context, .trusted = trusted};
    ALT_TRY(check_input(&r, input));
    r.plat = alt_allocate(&context->allocator, sizeof *r.plat);
    if (!r.plat) return alt_finish(context, ALLOT_NO_MEMORY);
    *r.plat = (allot_plat){.arena = alt_arena_make(&context->allocator)};
    r.worker = alt_worker_make(&context->allocator);
    allot_status status = fill(&r);
    if (status == ALLOT_OK) *out = r.plat;
    else {
        allot_plat_free(r.plat);
        alt_fail(&context->error, status, "%s",
                 r.worker.error.text[0] ? r.worker.error.text : allot_status_text(status));
    }
    alt_worker_free(&r.worker);
    return alt_finish(context, status);
}

allot_status allot_plat_new(allot_context *context, const allot_plat_input *input, allot_plat **out)
{
    return make(context, input, false, out);
}

allot_status alt_plat_of_sound_parcels(allot_context *context, const allot_plat_input *input,
                                       allot_plat **out)
{
    return make(context, input, true, out);
}

void allot_plat_free(allot_plat *plat)
{
    if (!plat) return;
    allot_allocator allocator = plat->arena.allocator;
    alt_arena_free(&plat->arena);
    alt_release(&allocator, plat);
}

int64_t allot_plat_count(const allot_plat *plat)
{
    return plat->count;
}

const allot_parcel *allot_plat_parcel(const allot_plat *plat, int64_t index)
{
    bool kept = index >= 0 && index < plat->count && plat->parcels[index].on_site;
    return kept ? &plat->parcels[index].info : NULL;
}

bool allot_plat_street(const allot_plat *plat, int64_t index, allot_polygon *out)
{
    if (index < 0 || index >= plat->streets.net.link_count) return false;
    const alt_link *link = &plat->streets.net.links[index];
    *out = (allot_polygon){link->points, &link->count, 1};
    return true;
}

allot_fronts allot_plat_fronts(const allot_plat *plat)
{
    return plat->fronts;
}

const allot_yield *allot_plat_yield(const allot_plat *plat)
{
    return &plat->yield;
}
