#include "geometry/rings.h"
#include "layout/lineage.h"
#include "layout/shape.h"

// Valid rings, in the world's coordinates. A street that dangles in the plot is no part of them.
static allot_status world_outline(allot_plan *plan, const alt_layout *l, alt_arena *scratch,
                                  const alt_plot *plot, allot_polygon *out)
{
    alt_rings rings;
    ALT_TRY(alt_rings_from_walks(scratch, &plot->rings, &rings));
    alt_vec *points = ALT_NEW(&plan->arena, alt_vec, alt_point_count(&plot->rings));
    int32_t *ends = ALT_NEW(&plan->arena, int32_t, rings.count), count = 0;
    ALT_NEED(points && ends);
    *out = (allot_polygon){points, ends, 0};
    for (int32_t r = 0, start = 0; r < rings.count; start = rings.ends[r++]) {
        if (rings.ends[r] - start < 3) continue;
        for (int32_t i = start; i < rings.ends[r]; i++)
            points[count++] =
                alt_layout_world(l, alt_origin(&l->mesh, plot->halves[rings.order[i]]));
        ends[out->ring_count++] = count;
    }
    return ALLOT_OK;
}

static allot_status add_plot(allot_plan *plan, const alt_layout *l, alt_arena *scratch,
                             int32_t face)
{
    alt_plot plot;
    ALT_TRY(alt_plot_read(scratch, l, face, &plot));
    alt_plot_ring ring = alt_plot_get_ring(&plot, 0);
    int32_t *corners = ALT_NEW(scratch, int32_t, ring.count + 1);
    ALT_NEED(corners);
    allot_plot p = {.id = face + 1,
                    .corners = alt_plot_ring_corners(ring, plot.area, corners),
                    .park = alt_split_node_of(l, face)->park};
    p.irregularity =
        alt_irregularity(ring.points, corners, p.corners, l->settings.shape_weights, NULL, 0);
    ALT_TRY(world_outline(plan, l, scratch, &plot, &p.outline));
    p.lineage = alt_lineage_text(&plan->arena, l, face);
    ALT_NEED(p.lineage && ALT_PUSH(&plan->arena, plan->plots, p));

    allot_layout_figures *f = &plan->figures;
    int64_t *kinds[] = {&f->triangles, &f->quads, &f->pentagons, &f->hexagons, &f->heptagons};
    ++*kinds[p.corners < 7 ? p.corners - 3 : 4];
    f->irregularity_min =
        f->plots++ ? alt_min(f->irregularity_min, p.irregularity) : p.irregularity;
    f->irregularity_max = alt_max(f->irregularity_max, p.irregularity);
    f->irregularity_mean += p.irregularity;
    f->area += plot.area;
    return ALLOT_OK;
}

// Adds up the departures from 90 degrees of the angles between a vertex's streets, leaving out
// those over 135 degrees, and counts them.
static int32_t junction_angles(const alt_mesh *m, int32_t vertex, double reach, double *sum)
{
    int32_t count = 0;
    ALT_EACH_SPOKE (e, m, vertex) {
        if (!alt_edge_is(m, e, ALT_ROAD)) continue;
        int32_t next = alt_around(m, e);
        while (!alt_edge_is(m, next, ALT_ROAD)) next = alt_around(m, next);
        double angle = alt_turn_angle(alt_spoke_heading(m, e, ALT_ROAD, reach),
                                      alt_spoke_heading(m, next, ALT_ROAD, reach)) *
                       180 / ALT_PI;
        if (angle <= 0 || angle > 135) continue;
        *sum += fabs(angle - 90);
        count++;
    }
    return count;
}

static void measure_junctions(allot_layout_figures *f, const alt_mesh *m)
{
    double reach = 0.1 * sqrt(f->area / (double)f->plots), sum = 0;
    int64_t angles = 0;
    for (int32_t v = 0; v < m->vertices.count; v++) {
        int32_t roads = alt_spoke_count(m, v, ALT_ROAD), inner = 0;
        ALT_EACH_SPOKE (e, m, v)
            inner +=
                alt_edge_is(m, e, ALT_ROAD) && alt_face_of(m, e) >= 0 && alt_face_of(m, e ^ 1) >= 0;
        if (inner == 0) continue;
        int32_t own = roads > 1 ? junction_angles(m, v, roads > 2 ? reach : reach / 1000, &sum) : 0;
        f->ends += roads == 1;
        f->junctions += own > 0;
        angles += own;
    }
    f->angle_error = angles ? sum / (double)angles : 0;
}

allot_status alt_plan_add_plots(allot_plan *plan, const alt_layout *layout, alt_arena *scratch)
{
    const alt_mesh *m = &layout->mesh;
    allot_layout_figures *f = &plan->figures;
    *f = (allot_layout_figures){.area_min = layout->settings.area_min,
                                .levels = layout->level,
                                .energy_before = layout->energy_before,
                                .energy_after = layout->energy_after,
                                .finished = layout->finished};
    alt_mark mark = alt_arena_mark(scratch);
    for (int32_t face = 0; face < m->faces.count; face++) {
        if (alt_face_exists(m, face)) ALT_TRY(add_plot(plan, layout, scratch, face));
        alt_arena_rewind(scratch, mark);
    }
    f->irregularity_mean /= (double)f->plots;
    for (int32_t e = 0; e < m->halves.count; e++)
        if (alt_face_of(m, e) == ALT_OUTSIDE) f->perimeter += alt_edge_length(m, e);
    for (int32_t i = 0; i < plan->streets.count; i++) {
        if (plan->streets.items[i].on_rim) continue;
        f->streets++;
        f->street_length += plan->streets.items[i].length;
    }
    f->street_length_mean = f->streets ? f->street_length / (double)f->streets : 0;
    measure_junctions(f, m);
    return alt_plan_add_street_edits(plan, layout);
}
