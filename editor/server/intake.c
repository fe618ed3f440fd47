#include "intake.h"

#include "reply.h"
#include "request.h"
#include "session.h"

#include <math.h>
#include <string.h>

// The share of the layout's land by which the blocks of its streets may differ from its own.
#define TOLERANCE 0.01

allot_status editor_plan_network(allot_context *context, const allot_plan *plan,
                                 allot_network **out)
{
    ALT_TRY(allot_network_new(context, out));
    for (int64_t i = 0; i < allot_plan_street_count(plan); i++)
        ALT_TRY(allot_network_add_street(context, *out, allot_plan_street(plan, i)));
    return ALLOT_OK;
}

// A side that is no street is closed by one of no width, on which no lot fronts.
static allot_status close_sides(editor_call *c, const json_t *site, allot_network *network)
{
    const json_t *sides = json_object_get(site, "noStreet");
    for (size_t i = 0; i < json_array_size(sides); i++) {
        allot_street side = {.size = sizeof side, .flags = ALLOT_STREET_NO_ACCESS};
        ALT_TRY(editor_read_points(c, json_array_get(sides, i), &side.points, &side.point_count));
        ALT_TRY(allot_network_add_street(c->context, network, &side));
    }
    return ALLOT_OK;
}

static allot_status exclude_holes(editor_call *c, const json_t *site, allot_network *network)
{
    const json_t *land = json_object_get(site, "land");
    for (size_t i = 0; i < json_array_size(land); i++) {
        allot_polygon p;
        ALT_TRY(editor_read_polygon(c, json_array_get(land, i), &p));
        for (int32_t ring = 1; ring < p.ring_count; ring++) {
            int32_t first = p.ring_ends[ring - 1], count = p.ring_ends[ring] - first;
            allot_polygon hole = {p.points + first, &count, 1};
            ALT_TRY(allot_network_add_exclusion(c->context, network, &hole, NULL));
        }
    }
    return ALLOT_OK;
}

static double area_of(const allot_blocks *blocks)
{
    double twice = 0;
    const allot_block *block;
    for (int64_t b = 0; (block = allot_blocks_get(blocks, b)); b++) {
        const allot_point *p = block->outline.points;
        const int32_t *ends = block->outline.ring_ends;
        for (int32_t ring = 0, first = 0; ring < block->outline.ring_count; first = ends[ring++])
            for (int32_t i = first, before = ends[ring] - 1; i < ends[ring]; before = i++)
                twice += (p[before].x - p[i].x) * (p[before].y + p[i].y - 2 * p[0].y);
    }
    return twice / 2;
}

// Whether the streets alone give the plan's blocks. They do not if the land has an open edge.
static allot_status encloses_land(editor_call *c, const editor_draft *draft, allot_network *network,
                                  bool *out)
{
    const json_t *site = json_object_get(draft->record, "site");
    ALT_TRY(close_sides(c, site, network));
    ALT_TRY(exclude_holes(c, site, network));
    allot_blocks *blocks;
    ALT_TRY(allot_network_blocks(c->context, network, NULL, &blocks));
    double wanted = area_of(allot_plan_blocks(draft->plan));
    *out = fabs(area_of(blocks) - wanted) <= TOLERANCE * wanted;
    allot_blocks_free(blocks);
    return ALLOT_OK;
}

// A park has no street on some sides, so it is a drawn block, to which the others give way.
static allot_status add_parks(editor_call *c, allot_city *city, const allot_plan *plan)
{
    const allot_block *block;
    for (int64_t i = 0; (block = allot_blocks_get(allot_plan_blocks(plan), i)); i++) {
        const char *style = allot_params_get(block->params, "style");
        if (style && strcmp(style, "none") == 0)
            ALT_TRY(allot_city_add_block(c->context, city, block, NULL));
    }
    return ALLOT_OK;
}

static allot_status add_as_drawn(editor_call *c, allot_city *city, const allot_plan *plan)
{
    editor_append(c, c->editor->notices,
                  json_string("streets do not enclose this site, so its blocks will not follow "
                              "them; select a block to drag its corners"));
    allot_network *network;
    allot_status status = editor_plan_network(c->context, plan, &network);
    if (status == ALLOT_OK)
        status = allot_city_add(c->context, city, network, allot_plan_blocks(plan));
    allot_network_free(network);
    return status;
}

allot_status editor_take_layout(editor_call *c, allot_city *city)
{
    const editor_draft *draft = editor_current_draft(c->editor->town);
    if (!draft->plan) return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "there is no layout to divide");
    allot_network *network;
    bool enclosed = false;
    allot_status status = editor_plan_network(c->context, draft->plan, &network);
    if (status == ALLOT_OK) status = encloses_land(c, draft, network, &enclosed);
    if (status == ALLOT_OK && enclosed) status = allot_city_add(c->context, city, network, NULL);
    allot_network_free(network);
    ALT_TRY(status);
    return enclosed ? add_parks(c, city, draft->plan) : add_as_drawn(c, city, draft->plan);
}
