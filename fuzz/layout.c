// Every site that is accepted gets a plan, whose parcels tile its blocks, whatever is edited
// between its levels. With nothing given or edited, each parcel is on a street of one network.
#include "layout/state.h"
#include "library/layout_support.h"
#include "support/bytes.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_EDITS = 4 };

static bool is_one_piece(const allot_polygon *land)
{
    allot_blocks *blocks;
    assert_ok(allot_blocks_new(fuzz_context(), &blocks));
    bool is_block = accepted(allot_blocks_add(
        fuzz_context(), blocks, &(allot_block){sizeof(allot_block), .outline = *land}));
    allot_blocks_free(blocks);
    return is_block;
}

// What the user gave has not moved.
static void judge_pins(const alt_layout *l)
{
    for (int32_t v = 0; v < l->mesh.vertices.count; v++) {
        const alt_vertex *vertex = &l->mesh.vertices.items[v];
        if (vertex->edge != ALT_NONE)
            assert_near(alt_distance(alt_from_frame(l->frame, vertex->at), alt_layout_world(l, v)),
                        0, 1e-6);
    }
}

static void judge_streets(const allot_plan *plan)
{
    const allot_parcel *p;
    for (int64_t i = 0; (p = parcel_at(plan, i)); i++)
        if (p->kind == ALLOT_KIND_LOT && p->frontage <= 0) {
            show_polygon("parcel", &p->outline);
            fail_msg("a parcel of %g m2 has no street", p->area);
        }
    assert_true(is_connected(plan));
}

static void judge(allot_layout *layout, const allot_polygon *land, bool disturbed)
{
    allot_plan *plan;
    assert_true(accepted(allot_layout_run(fuzz_context(), layout)));
    assert_true(accepted(allot_layout_plan(fuzz_context(), layout, &plan)));
    judge_pins(layout->state);
    const allot_blocks *blocks = allot_plan_blocks(plan);
    for (int64_t i = 0; i < allot_blocks_count(blocks); i++)
        assert_parcels_tile(&allot_blocks_get(blocks, i)->outline, allot_plan_parcels(plan, i),
                            (uint64_t)i);
    // The site's lines may be drawn together by some millimetres.
    assert_near(allot_plan_figures(plan)->area, alt_polygon_area(land),
                0.02 * alt_polygon_length(land));
    if (!disturbed && allot_plan_plot_count(plan) > 1 && is_one_piece(land)) judge_streets(plan);
    allot_plan_free(plan);
}

static void show(const char *what, int kind, const allot_point *p)
{
    if (getenv("FUZZ_SHOW"))
        printf("%s %d: %.17g %.17g, %.17g %.17g, %.17g %.17g\n", what, kind, p[0].x, p[0].y, p[1].x,
               p[1].y, p[2].x, p[2].y);
}

static bool take_given(bytes *b, allot_site *site)
{
    allot_context *context = fuzz_context();
    int kind = take(b) % 8;
    if (kind < 4) return false;
    allot_point p[3];
    for (int i = 0; i < 3; i++) p[i] = take_point(b);
    show("given", kind, p);
    allot_street street = {sizeof street, p, 3, .width = 8};
    if (kind == 4)
        accepted(allot_site_add_park(context, site, &(allot_polygon){p, (int32_t[]){3}, 1}));
    else if (kind == 5) accepted(allot_site_add_no_street(context, site, p, 3));
    else accepted(allot_site_add_street(context, site, &street, 0));
    return true;
}

static allot_status edit(bytes *b, allot_layout *layout)
{
    allot_context *context = fuzz_context();
    uint8_t kind = take(b);
    allot_point p[3] = {0};
    for (int i = 0; i < 2; i++) p[i] = take_point(b);
    show("edit", kind, p);
    int64_t plot = allot_layout_plot_at(layout, p[0]);
    switch (kind % 6) {
    case 0: return allot_layout_unsplit(context, layout, plot, NULL);
    case 1: return allot_layout_choose(context, layout, plot, kind / 6 % 6);
    case 2: return allot_layout_set_park(context, layout, plot, true);
    case 3: return allot_layout_add_street(context, layout, p, 2, -1);
    case 4: return allot_layout_remove_street(context, layout, p[0]);
    default: return allot_layout_optimize(context, layout);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static shape s;
    bytes b = {data, size};
    allot_context *context = fuzz_context();
    allot_params *params;
    allot_site *site;
    allot_layout *layout = NULL;
    assert_ok(allot_params_new(context, ALLOT_SCOPE_LAYOUT, &params));
    assert_ok(allot_site_new(context, &site));
    TAKE_PARAM(&b, params, "area_min", "2000", "500");
    TAKE_PARAM(&b, params, "street_width", "0", "", "3");
    TAKE_PARAM(&b, params, "pattern", "loop", "cul-de-sac", "tree");
    TAKE_PARAM(&b, params, "orientation", "", "30");
    TAKE_PARAM(&b, params, "boundary", "", "", "none");
    take_shape(&b, &s);
    allot_polygon land = polygon_of(&s);
    bool whole = accepted(allot_site_add_land(context, site, &land));
    bool disturbed = false;
    for (int i = 0; i < 2; i++) disturbed |= take_given(&b, site);
    if (whole && accepted(allot_layout_new(context, site, params, &layout))) {
        for (int edits = take(&b) % (2 * MOST_EDITS) - MOST_EDITS; edits >= 0; edits--) {
            assert_true(accepted(allot_layout_step(context, layout)));
            disturbed = true;
            allot_status status = edit(&b, layout);
            if (status != ALLOT_BAD_ARGUMENT) accepted(status);
        }
        judge(layout, &land, disturbed);
    }
    allot_layout_free(layout);
    allot_site_free(site);
    allot_params_free(params);
    return 0;
}
