// Land as surveyors deliver it: lines whose ends nearly meet, a list of corners, or parcels with
// cracks between them. The features are in metres by now.
#include "base/units.h"
#include "base/values.h"
#include "geometry/index.h"
#include "read/ends.h"
#include "read/layer.h"

// Someone who clicks round a field in Google Earth ends within this share of the way from the
// start.
#define HAND_DRAWN_GAP 0.01
// Of the box round some lines: land that is smaller is not what they go round.
#define LEAST_SHARE 0.01
// How far an outline may move where cracks are closed.
#define DISSOLVED_WITHIN 0.01
// An outline of this many points, on average less than DENSE_SPACING apart, is a trace and no
// survey. Its wobbles, and not its shape, would steer a layout. In metres.
enum { MANY_POINTS = 2000 };
#define DENSE_SPACING 0.25
#define THINNED_WITHIN 0.05
// A file of more points than this is something other than the corners of a site.
enum { MOST_CORNERS = 10000, MOST_ENDS_COMPARED = 2000 };

static allot_status add_polygon(allot_io_layer *layer, const allot_io_feature *like,
                                const allot_polygon *outline, alt_io_features *out)
{
    allot_io_feature feature = *like;
    ALT_TRY(alt_polygon_copy(&layer->arena, outline, &feature.outline));
    ALT_NEED(ALT_PUSH(ALT_HEAP, *out, feature));
    return ALLOT_OK;
}

// ---- Lines

// A path whose ends are too far apart to be joined as other lines' are, but that plainly goes
// round.
static allot_status close_path(allot_io_layer *layer, alt_io_line *line, double *gap)
{
    double length = alt_line_length(line->points, line->count);
    double apart = alt_distance(line->points[0], line->points[line->count - 1]);
    if (line->count < 4 || apart <= layer->io->gap || apart > HAND_DRAWN_GAP * length)
        return ALLOT_OK;
    allot_point *points = ALT_COPY(&layer->arena, allot_point, line->points, line->count);
    ALT_NEED(line->points = points);
    points[line->count - 1] = points[0];
    *gap = alt_max(*gap, apart);
    return ALLOT_OK;
}

// The land between streets of no width is the land that their lines enclose.
static allot_status find_faces(allot_io *io, const alt_io_line *lines, int32_t count,
                               allot_network *network, allot_blocks **out)
{
    for (int32_t i = 0; i < count; i++) {
        allot_street street = {sizeof street, lines[i].points, lines[i].count,
                               .flags = ALLOT_STREET_EXACT, .id = i + 1};
        allot_status status = allot_network_add_street(io->context, network, &street);
        if (status != ALLOT_BAD_GEOMETRY) ALT_TRY(status); // A line of no length bounds nothing.
    }
    allot_params *params;
    ALT_TRY(allot_params_new(io->context, ALLOT_SCOPE_STREETS, &params));
    allot_status status = allot_params_set_number(io->context, params, "join", io->gap);
    if (status == ALLOT_OK) status = allot_network_blocks(io->context, network, params, out);
    allot_params_free(params);
    return status;
}

// Each piece has the fields of a line on its outline.
static allot_status enclose(allot_io_layer *layer, const alt_io_features *features,
                            const alt_io_line *lines, alt_io_features *out)
{
    allot_network *network;
    allot_blocks *faces = NULL;
    ALT_TRY(allot_network_new(layer->io->context, &network));
    allot_status status = find_faces(layer->io, lines, features->count, network, &faces);
    for (int64_t i = 0; status == ALLOT_OK && i < allot_blocks_count(faces); i++) {
        const allot_block *face = allot_blocks_get(faces, i);
        int64_t line = ALT_MAX(face->edges[0].street_id, 1) - 1;
        status = add_polygon(layer, &features->items[line], &face->outline, out);
    }
    allot_blocks_free(faces);
    allot_network_free(network);
    return status;
}

// Says where the two loose ends are that lie nearest each other. NULL if there is no memory.
static const char *describe_gap(allot_io_layer *layer, alt_points loose)
{
    int32_t count = ALT_MIN(loose.count, MOST_ENDS_COMPARED);
    alt_vec a = loose.items[0], b = loose.items[count > 1];
    for (int32_t i = 0; i < count; i++)
        for (int32_t k = 0; k < i; k++)
            if (alt_distance(loose.items[i], loose.items[k]) < alt_distance(a, b))
                a = loose.items[i], b = loose.items[k];
    char place[2][ALT_IO_PLACE_ROOM];
    alt_io_place_text(layer->io, a, place[0]);
    alt_io_place_text(layer->io, b, place[1]);
    if (count == 1) return alt_arena_print(&layer->arena, "a line ends loose at %s", place[0]);
    return alt_arena_print(&layer->arena, "there is a gap of %s between %s and %s",
                           ALT_SHOWN(layer->io->context, alt_distance(a, b), "m"), place[1],
                           place[0]);
}

static allot_status report(allot_io_layer *layer, const alt_io_ends *ends, int32_t lines,
                           int32_t pieces, bool has_land)
{
    const char *gap =
        ends->loose.count ? describe_gap(layer, ends->loose) : "they are too near each other";
    ALT_NEED(gap);
    if (!has_land)
        return alt_io_fail_code(layer->io, ALLOT_CODE_NO_LAND,
                                "%s: its lines enclose no land, as %s; close it in the drawing, or "
                                "with a larger --join than %s",
                                layer->path, gap,
                                ALT_SHOWN(layer->io->context, layer->io->gap, "m"));
    if (pieces > 0)
        alt_io_notice(layer->io, "%s: %d line%s closed into %d piece%s of land%s%s", layer->path,
                      lines, lines == 1 ? " was" : "s were", pieces, pieces == 1 ? "" : "s",
                      ends->widest_gap > ALT_SNAP ? ", across gaps of up to " : "",
                      ends->widest_gap > ALT_SNAP
                          ? ALT_SHOWN(layer->io->context, ends->widest_gap, "m")
                          : "");
    if (ends->loose.count > 0 || pieces == 0)
        alt_io_notice_code(layer->io, ALLOT_NOTE_SKIPPED,
                           "%s: lines that enclose no land were left out: %s; --join closes wider "
                           "gaps",
                           layer->path, gap);
    return ALLOT_OK;
}

// A tree's circle is not the land that an outline with a gap in it was meant to give.
static bool has_land_for(const allot_io_layer *layer, alt_points loose, const alt_io_line *lines,
                         int32_t count)
{
    alt_extent box = ALT_NO_EXTENT;
    double area = 0;
    for (int32_t i = 0; i < count; i++)
        box = alt_extent_join(box, alt_extent_around(lines[i].points, lines[i].count, 0));
    for (int32_t i = 0; i < layer->features.count; i++)
        area += alt_polygon_area(&layer->features.items[i].outline);
    double spanned = (box.high.x - box.low.x) * (box.high.y - box.low.y);
    return layer->features.count > 0 && (loose.count == 0 || area >= LEAST_SHARE * spanned);
}

allot_status alt_io_close_lines(allot_io_layer *layer, const alt_io_features *features)
{
    int32_t count = features->count, before = layer->features.count;
    alt_io_line *lines = ALT_NEW(&layer->arena, alt_io_line, count);
    ALT_NEED(lines);
    double hand_drawn = 0;
    for (int32_t i = 0; i < count; i++) {
        const allot_polygon *line = &features->items[i].outline;
        lines[i] = (alt_io_line){line->points, line->ring_ends[0]};
        // A surveyor's gap is no slip of the hand.
        if (layer->format != ALT_IO_DXF) ALT_TRY(close_path(layer, &lines[i], &hand_drawn));
    }
    alt_io_ends ends;
    ALT_TRY(alt_io_find_ends(layer->io, &layer->arena, lines, count, layer->io->gap, &ends));
    ends.widest_gap = alt_max(ends.widest_gap, hand_drawn);
    ALT_TRY(enclose(layer, features, lines, &layer->features));
    int32_t pieces = layer->features.count - before;
    if (pieces == 0) layer->io->skipped += count;
    return report(layer, &ends, count, pieces, has_land_for(layer, ends.loose, lines, count));
}

// ---- Corners

allot_status alt_io_join_corners(allot_io_layer *layer)
{
    const alt_io_features *corners = &layer->features;
    if (layer->first_fault) // Without one of its corners it would be another site.
        return alt_io_fail(layer->io, ALLOT_BAD_FILE, "%s has a corner that cannot be used; %s",
                           layer->path, layer->first_fault);
    allot_point *points = ALT_NEW(&layer->arena, allot_point, corners->count);
    int32_t *end = ALT_ZEROED(&layer->arena, int32_t, 1);
    ALT_NEED(points && end);
    for (int32_t i = 0; i < corners->count; i++)
        if (i == 0 || !alt_same(points[*end - 1], corners->items[i].outline.points[0]))
            points[(*end)++] = corners->items[i].outline.points[0];
    if (*end > 1 && alt_distance(points[0], points[*end - 1]) <= ALT_SNAP) --*end;
    if (*end < 3 || *end > MOST_CORNERS)
        return alt_io_fail(
            layer->io, ALLOT_BAD_FILE,
            "%s holds only points, and %d of them are too %s for the corners of a site",
            layer->path, *end, *end < 3 ? "few" : "many");
    allot_polygon outline = {points, end, 1};
    OGRGeometryH polygon = alt_io_geometry_of(&outline, ALLOT_IO_POLYGON);
    bool simple = OGR_G_IsValid(polygon);
    OGR_G_DestroyGeometry(polygon);
    if (!simple)
        return alt_io_fail(layer->io, ALLOT_BAD_FILE,
                           "%s: the outline through its %d points crosses itself; list the corners "
                           "in their order round the site",
                           layer->path, *end);
    alt_io_notice(layer->io,
                  "%s: its %d points were taken as the corners of the land, in their order",
                  layer->path, *end);
    layer->features.items[0].outline = outline;
    layer->features.count = 1;
    layer->shape = ALLOT_IO_POLYGON;
    return ALLOT_OK;
}

// ---- Parcels

static allot_status take_tracts(allot_io_layer *layer, const allot_blocks *tracts)
{
    int32_t count = layer->features.count;
    if (allot_blocks_count(tracts) == count) return ALLOT_OK;
    allot_io_feature like = layer->features.items[0];
    layer->features.count = 0;
    for (int64_t i = 0; i < allot_blocks_count(tracts); i++)
        ALT_TRY(add_polygon(layer, &like, &allot_blocks_get(tracts, i)->outline, &layer->features));
    alt_io_notice(layer->io,
                  "%s: its %d polygons adjoin, or lie within %s (--join) of each other, and were "
                  "joined into %d",
                  layer->path, count, ALT_SHOWN(layer->io->context, layer->io->gap, "m"),
                  layer->features.count);
    return ALLOT_OK;
}

allot_status alt_io_join_parcels(allot_io_layer *layer)
{
    int32_t count = layer->features.count;
    if (count < 2) return ALLOT_OK;
    allot_polygon *parcels = ALT_NEW(&layer->arena, allot_polygon, count);
    ALT_NEED(parcels);
    for (int32_t i = 0; i < count; i++) parcels[i] = layer->features.items[i].outline;
    allot_survey_input input = {sizeof input, parcels, count,
                                .gap = alt_min(alt_max(layer->io->gap, ALT_SNAP), 5),
                                .smooth = DISSOLVED_WITHIN};
    allot_survey *survey;
    ALT_TRY(allot_survey_new(layer->io->context, &input, &survey));
    allot_status status = take_tracts(layer, allot_survey_blocks(survey));
    allot_survey_free(survey);
    return status;
}

// ---- Traces

allot_status alt_io_thin_outline(allot_io_layer *layer)
{
    // Polygons that are thinned one by one would no longer fit each other.
    if (layer->features.count != 1) return ALLOT_OK;
    allot_io_feature given = layer->features.items[0];
    int32_t count = alt_point_count(&given.outline);
    if (count < MANY_POINTS || alt_polygon_length(&given.outline) > count * DENSE_SPACING)
        return ALLOT_OK;
    OGRGeometryH dense = alt_io_geometry_of(&given.outline, ALLOT_IO_POLYGON);
    OGRGeometryH thin = OGR_G_SimplifyPreserveTopology(dense, THINNED_WITHIN);
    alt_io_parts parts = {0};
    allot_status status = thin ? alt_io_take_parts(&layer->arena, thin, &given, &parts) : ALLOT_OK;
    if (status == ALLOT_OK && parts.polygons.count == 1) {
        layer->features.items[0] = parts.polygons.items[0];
        alt_io_notice(layer->io,
                      "%s: its outline of %d points was thinned to %d, which moves it by up to %s",
                      layer->path, count, alt_point_count(&layer->features.items[0].outline),
                      ALT_SHOWN(layer->io->context, THINNED_WITHIN, "m"));
    }
    free(parts.polygons.items);
    OGR_G_DestroyGeometry(dense);
    OGR_G_DestroyGeometry(thin);
    return status;
}
