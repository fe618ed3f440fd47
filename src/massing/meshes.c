// A lot's ground, building and trees as triangles.
#include "base/random.h"
#include "massing/building.h"
#include "massing/drape.h"
#include "massing/triangles.h"

#define BAY 3.0          // The width of wall that has one window.
#define PARTY_WALL 0.5   // A wall this near a neighbour's land has no windows.
#define PATH_WIDTH 1.6   // Metres, for two people.
#define PATH_LIFT 0.04   // Above the garden, so that a renderer can tell which is on top.
#define CROWN_SHARE 0.75 // Of a tree's height.
#define FOOTING 0.3      // On a slope, walls and trunks reach this many metres into the ground.
// A wall gets one more window if it lacks no more than this share of a bay.
#define SQUEEZE 0.3
// Metres of the path that are hidden.
#define UNDER_HOUSE 1
// The proportions of a tree, chosen by eye. The trunk's tip is hidden in the crown, whose two rings
// of corners are at these shares of its height.
#define TRUNKS_A_CROWN 7
#define TRUNK_SHARE 0.8
#define LOWER_RING 0.26
#define UPPER_RING 0.74
#define UPPER_RADIUS 0.85

typedef struct {
    const alt_building_site *site;
    alt_arena *work, *kept;
    alt_triangles open; // The part that is being made.
    double datum;       // The height from which vertices are measured.
    ALT_LIST(allot_part) parts;
} builder;

static allot_status add_vertex(builder *b, alt_vec at, double z, double u, double v)
{
    alt_vec p = alt_from_frame(b->site->yards.frame, at);
    ALT_NEED(ALT_PUSH(b->work, b->open.vertices,
                      (allot_vertex){p.x, p.y, b->datum + z, (float)u, (float)v}));
    return ALLOT_OK;
}

// The corners are of the vertices that are added next.
static allot_status add_corners(builder *b, const int32_t *corners, int32_t count)
{
    ALT_NEED(ALT_RESERVE(b->work, b->open.corners, count));
    for (int32_t i = 0; i < count; i++)
        b->open.corners.items[b->open.corners.count++] = b->open.vertices.count + corners[i];
    return ALLOT_OK;
}

static allot_status close_part(builder *b, allot_surface surface)
{
    if (b->open.corners.count > 0) {
        uint64_t tints = alt_seed_child(b->site->seed, ALT_DRAW_TINTS);
        allot_part part = {
            ALT_COPY(b->kept, allot_vertex, b->open.vertices.items, b->open.vertices.count),
            ALT_COPY(b->kept, int32_t, b->open.corners.items, b->open.corners.count),
            b->open.vertices.count,
            b->open.corners.count,
            surface,
            (uint32_t)alt_seed_child(tints, (uint64_t)b->parts.count * 8 + surface)};
        ALT_NEED(part.vertices && part.corners && ALT_PUSH(b->work, b->parts, part));
    }
    b->open.vertices.count = b->open.corners.count = 0;
    return ALLOT_OK;
}

static allot_status add_level(builder *b, const allot_polygon *walks, double z)
{
    alt_ints corners = {0};
    ALT_TRY(alt_triangulate(b->work, walks, &corners));
    ALT_TRY(add_corners(b, corners.items, corners.count));
    for (int32_t i = 0; i < alt_point_count(walks); i++)
        ALT_TRY(add_vertex(b, walks->points[i], z, 0, 0));
    return ALLOT_OK;
}

static allot_status add_draped(builder *b, const allot_polygon *walks, double lift)
{
    b->datum = 0;
    ALT_TRY(add_level(b, walks, lift));
    return alt_drape(b->work, b->site->ground, &b->open);
}

allot_status alt_building_stand(alt_building_site *site)
{
    if (!site->ground || site->footprint.ring_count == 0) return ALLOT_OK;
    builder b = {.site = site, .work = &site->worker->arena};
    ALT_TRY(add_draped(&b, &site->footprint, 0));
    for (int32_t i = 0; i < b.open.vertices.count; i++) {
        double z = b.open.vertices.items[i].z;
        site->base = i == 0 ? z : alt_max(site->base, z);
        site->lowest = i == 0 ? z : alt_min(site->lowest, z);
    }
    return ALLOT_OK;
}

static allot_status add_path(builder *b)
{
    const alt_building_site *s = b->site;
    if (alt_same(s->door, s->gate)) return ALLOT_OK;
    // It runs a little under the house, whose wall may be askew.
    double left = s->door.x - PATH_WIDTH / 2, right = left + PATH_WIDTH,
           end = s->door.y + UNDER_HOUSE;
    alt_vec ring[] = {{left, s->gate.y}, {right, s->gate.y}, {right, end}, {left, end}};
    ALT_TRY(add_draped(b, &(allot_polygon){ring, (int32_t[]){4}, 1}, PATH_LIFT));
    return close_part(b, ALLOT_SURFACE_PATH);
}

static bool is_party_wall(const alt_building_site *s, alt_vec a, alt_vec b)
{
    alt_vec middle = alt_lerp(a, b, 0.5);
    const alt_vec *p = s->yards.walks.points;
    for (int32_t e = 0; e < alt_point_count(&s->yards.walks); e++)
        if (s->lot->widths[e] == 0 &&
            alt_segment_distance_squared(p[e], p[s->yards.nexts[e]], middle) <
                PARTY_WALL * PARTY_WALL)
            return true;
    return false;
}

static allot_status add_wall(builder *b, alt_vec from, alt_vec to, double bottom, double top,
                             double bays)
{
    static const int32_t quad[] = {0, 1, 2, 0, 2, 3};
    double storeys = bays > 0 ? b->site->storeys : 0;
    ALT_TRY(add_corners(b, quad, ALT_COUNT(quad)));
    ALT_TRY(add_vertex(b, from, bottom, 0, 0));
    ALT_TRY(add_vertex(b, to, bottom, bays, 0));
    ALT_TRY(add_vertex(b, to, top, bays, storeys));
    return add_vertex(b, from, top, 0, storeys);
}

static allot_status add_walls(builder *b, double height)
{
    double plinth = b->site->base - b->site->lowest + FOOTING;
    const allot_polygon *f = &b->site->footprint;
    for (int32_t r = 0, start = 0; r < f->ring_count; start = f->ring_ends[r++])
        for (int32_t i = start, k = f->ring_ends[r] - 1; i < f->ring_ends[r]; k = i++) {
            alt_vec from = f->points[k], to = f->points[i];
            double bays = floor(alt_distance(from, to) / BAY + SQUEEZE);
            if (is_party_wall(b->site, from, to)) bays = 0;
            ALT_TRY(add_wall(b, from, to, 0, height, bays));
            if (b->site->ground) ALT_TRY(add_wall(b, from, to, -plinth, 0, 0));
        }
    return close_part(b, ALLOT_SURFACE_WALL);
}

static allot_status add_hipped_roof(builder *b, double height)
{
    const alt_building_site *s = b->site;
    const alt_tiling *t = &s->skeleton.tiling;
    alt_vec *points = ALT_NEW(b->work, alt_vec, t->loop_ends[t->loop_count - 1]);
    int32_t *ends = ALT_NEW(b->work, int32_t, t->loop_count);
    ALT_NEED(points && ends);
    for (int32_t loop = 0, corner = 0; loop < t->loop_count;) {
        int32_t face = t->loop_faces[loop], first = corner;
        allot_polygon walks = {points, ends, 0};
        for (; loop < t->loop_count && t->loop_faces[loop] == face; loop++) {
            for (; corner < t->loop_ends[loop]; corner++)
                points[corner - first] = t->nodes[t->corners[corner]];
            ends[walks.ring_count++] = corner - first;
        }
        alt_ints corners = {0};
        ALT_TRY(alt_triangulate(b->work, &walks, &corners));
        for (int32_t i = 0; i < corners.count; i++)
            corners.items[i] = t->corners[first + corners.items[i]];
        ALT_TRY(add_corners(b, corners.items, corners.count));
    }
    for (int32_t i = 0; i < t->node_count; i++)
        ALT_TRY(add_vertex(b, alt_from_frame(s->eaves.frame, t->nodes[i]),
                           height + s->slope * s->skeleton.heights[i], 0, 0));
    return close_part(b, ALLOT_SURFACE_HIPPED_ROOF);
}

static allot_status add_building(builder *b)
{
    const alt_building_site *s = b->site;
    double height = s->storeys * s->settings.storey_height;
    ALT_TRY(add_path(b));
    b->datum = s->base;
    ALT_TRY(add_walls(b, height));
    if (s->roof == ALLOT_ROOF_HIPPED) return add_hipped_roof(b, height);
    ALT_TRY(add_level(b, &s->footprint, height));
    return close_part(b, ALLOT_SURFACE_FLAT_ROOF);
}

// Each tree is turned its own way, by the digits of its height.
static alt_frame frame_of(allot_tree tree)
{
    return (alt_frame){tree.at, alt_unit((alt_vec){1, 2 * fmod(10 * tree.height, 1) - 1})};
}

static double ground_under(const builder *b, allot_tree tree)
{
    return alt_draped_height(b->site->ground, alt_from_frame(b->site->yards.frame, tree.at));
}

static allot_status add_trunk(builder *b, allot_tree tree)
{
    static const int32_t spike[] = {0, 1, 3, 1, 2, 3, 2, 0, 3};
    static const alt_vec foot[] = {{1, 0}, {-0.5, 0.866}, {-0.5, -0.866}};
    b->datum = ground_under(b, tree);
    ALT_TRY(add_corners(b, spike, ALT_COUNT(spike)));
    for (int32_t i = 0; i < ALT_COUNT(foot); i++)
        ALT_TRY(add_vertex(b, alt_step(tree.at, foot[i], tree.radius / TRUNKS_A_CROWN),
                           b->site->ground ? -FOOTING : 0, 0, 0));
    return add_vertex(b, tree.at, TRUNK_SHARE * tree.height, 0, 0);
}

// An icosahedron on its point.
static allot_status add_crown(builder *b, allot_tree tree)
{
    static const alt_vec round[] = {
        {1, 0},  {0.809, 0.587},   {0.309, 0.951},   {-0.309, 0.951}, {-0.809, 0.587},
        {-1, 0}, {-0.809, -0.587}, {-0.309, -0.951}, {0.309, -0.951}, {0.809, -0.587}};
    enum { ROUND = ALT_COUNT(round), BOTTOM = ROUND, TOP };
    for (int32_t i = 0; i < ROUND; i++) {
        int32_t next = (i + 1) % ROUND, after = (i + 2) % ROUND;
        int32_t lower[] = {i, after, next, after, i, BOTTOM},
                upper[] = {i, next, after, i, after, TOP};
        ALT_TRY(add_corners(b, i % 2 ? upper : lower, 6));
    }
    b->datum = ground_under(b, tree);
    double crown = CROWN_SHARE * tree.height, base = tree.height - crown;
    for (int32_t i = 0; i < ROUND; i++) {
        alt_vec at = alt_from_frame(frame_of(tree),
                                    alt_scale(round[i], tree.radius * (i % 2 ? UPPER_RADIUS : 1)));
        ALT_TRY(add_vertex(b, at, base + crown * (i % 2 ? UPPER_RING : LOWER_RING), 0, 0));
    }
    ALT_TRY(add_vertex(b, tree.at, base, 0, 0));
    return add_vertex(b, tree.at, tree.height, 0, 0);
}

allot_status alt_building_mesh(const alt_building_site *site, alt_arena *arena, allot_massing *out)
{
    builder b = {.site = site, .work = &site->worker->arena, .kept = arena};
    ALT_TRY(add_draped(&b, &site->yards.walks, 0));
    ALT_TRY(close_part(&b, site->is_park ? ALLOT_SURFACE_PARK : ALLOT_SURFACE_GARDEN));
    if (site->footprint.ring_count > 0) ALT_TRY(add_building(&b));
    for (int32_t i = 0; i < site->trees.count; i++) ALT_TRY(add_trunk(&b, site->trees.items[i]));
    ALT_TRY(close_part(&b, ALLOT_SURFACE_TRUNK));
    for (int32_t i = 0; i < site->trees.count; i++) {
        ALT_TRY(add_crown(&b, site->trees.items[i]));
        ALT_TRY(close_part(&b, ALLOT_SURFACE_CROWN));
    }
    out->parts = ALT_COPY(arena, allot_part, b.parts.items, b.parts.count);
    out->part_count = b.parts.count;
    return out->parts ? ALLOT_OK : ALLOT_NO_MEMORY;
}
