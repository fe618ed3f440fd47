#include "subdivide/divide.h"

#include "base/random.h"
#include "blocks/blocks.h"
#include "parcel/parcels.h"
#include "subdivide/splitter.h"

enum { TRIES = 3, RETRY_SEEDS = 2000 };

// The face that is left when the corners are cut off.
static int32_t remainder_of(const alt_mesh *mesh)
{
    int32_t face = 0;
    while (mesh->faces.items[face].tag == ALLOT_KIND_CORNER) face++;
    return face;
}

// `*style` is left as the style that was used.
static allot_status run_style(alt_splitter *s, alt_style *style, bool with_corners)
{
    if (*style != ALT_STYLE_NONE && *style != ALT_STYLE_RECURSIVE) {
        ALT_TRY(alt_split_rows(s, style));
        ALT_TRY(alt_split_inner(s));
        ALT_TRY(alt_join_holdings(s));
        return alt_cut_corners(s);
    }
    ALT_TRY(alt_splitter_start(s, *style == ALT_STYLE_NONE ? ALLOT_KIND_WHOLE : ALLOT_KIND_LOT));
    if (*style == ALT_STYLE_RECURSIVE && s->settings->lots > 0)
        return alt_split_equal(s, 0, s->settings->lots);
    if (with_corners) ALT_TRY(alt_cut_corners(s));
    if (*style == ALT_STYLE_NONE) return ALLOT_OK;
    ALT_TRY(alt_split_recursive(s, remainder_of(&s->mesh), ALT_CUT_BY_BOX));
    return alt_join_holdings(s);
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
        status = run_style(&s, &used, p.with_corners);
        alt_division division = {.mesh = &s.mesh,
                                 .contour = s.contour,
                                 .sides = s.sides,
                                 .block_id = block->id,
                                 .area_min = s.settings->area_min,
                                 .area_max = s.settings->area_max,
                                 .width_min = s.settings->width_min,
                                 .flags = p.flags,
                                 .style = alt_style_name(used)};
        if (status == ALLOT_OK) status = alt_parcels_make(worker, &division, out);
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
    // The short side of the rectangle that has this area and length round it.
    double thickness = (length - sqrt(alt_max(length * length - 16 * area, 0))) / 4;
    return area < s->settings->area_min || thickness < s->settings->width_min;
}

static plan first_plan(const alt_splitter *s, const allot_block *block)
{
    const alt_lot_settings *o = s->settings;
    bool overruled =
        allot_params_get(block->params, "style") || allot_params_get(block->params, "lots");
    if (block->flags & ALLOT_BLOCK_ISLAND && !overruled) return (plan){.style = ALT_STYLE_NONE};
    if (o->lots > 0) return (plan){.style = ALT_STYLE_RECURSIVE};
    if (o->style == ALT_STYLE_AUTO && is_sliver(s)) return (plan){.style = ALT_STYLE_NONE};
    if (has_access(s)) return (plan){.style = o->style, .with_corners = true};
    bool may_landlock =
        o->street_access < 1 && (o->style == ALT_STYLE_RECURSIVE || o->style == ALT_STYLE_AUTO);
    return (plan){.style = may_landlock ? ALT_STYLE_RECURSIVE : ALT_STYLE_NONE};
}

allot_status alt_divide_block(alt_worker *worker, const allot_block *block,
                              const alt_lot_settings *settings, allot_parcels **out)
{
    *out = NULL;
    alt_contour contour;
    ALT_TRY(alt_contour_make(worker, &block->outline, &contour));
    int32_t count = alt_point_count(&contour.walks);
    allot_edge *sides = ALT_NEW(&worker->arena, allot_edge, count);
    ALT_NEED(sides);
    for (int32_t i = 0; i < count; i++) sides[i] = alt_block_edge(block, contour.sources[i]);
    alt_splitter s = {.worker = worker,
                      .contour = &contour,
                      .sides = sides,
                      .settings = settings,
                      .seed = alt_seed_child((uint64_t)alt_block_seed(block, settings->seed), 0)};

    plan first = first_plan(&s, block);
    allot_status status = carry_out(s, block, first, out);
    if (status == ALLOT_FAILED && first.style != ALT_STYLE_RECURSIVE &&
        first.style != ALT_STYLE_NONE)
        status = carry_out(s, block, (plan){ALT_STYLE_RECURSIVE, true, ALLOT_FLAG_FALLBACK}, out);
    if (status == ALLOT_FAILED)
        status = carry_out(s, block, (plan){ALT_STYLE_NONE, false, ALLOT_FLAG_FALLBACK}, out);
    if (status == ALLOT_FAILED) return alt_fail(&worker->error, status, "its outline is not sound");
    return status;
}
