// state.h: a layout as it grows. The parcel mesh of Chen, Song and Ortner 2024 is an alt_mesh whose
// faces are plots; streets are marks on its edges. The paper's graphs are read off it when needed.
//
// Every length that the method uses is a multiple of `unit`, so scaling a site scales its layout.
#pragma once
#include "allot_ground.h"
#include "geometry/mesh.h"
#include "params/layout.h"

// The low bits of a half-edge's mark, the same on both twins. The rest index `ways`.
enum {
    ALT_ROAD = 1,       // It has a width.
    ALT_STREET = 2,     // A road that gives access.
    ALT_FIXED = 4,      // Given by the user: vertices may only slide along it.
    ALT_BANNED = 8,     // To become a street only as a last resort.
    ALT_RIM = 16,       // On the land's outer boundary.
    ALT_PERIMETER = 32, // On that, or round a hole that is large enough to have a street too.
    ALT_WAY_SHIFT = 8
};

// Curves have a vertex about every this many units.
#define ALT_SPACING 0.35
// Edges that meet at over 135 degrees make one side, or one street.
#define ALT_STRAIGHT 0.70710678
// A choice must be better by this share to displace an earlier one, so that rounding errors, which
// change when a site is turned or moved, settle no tie.
#define ALT_TIE 1e-9

typedef struct {
    double width;
    int32_t level;
    int64_t given; // The id of the prescribed street, or 0.
} alt_way;

// A node of the tree of splits. A face's tag indexes these.
typedef struct {
    int32_t parent, level;
    bool park;
    bool unsplittable; // It was found to have no split.
    int32_t merges;    // How often its land was merged again for want of area.
} alt_split_node;

typedef enum { ALT_PIN_PLAIN, ALT_PIN_CORNER, ALT_PIN_SMOOTH } alt_pin_kind;

// A vertex that the user gave, and that never moves. A vertex's `point` indexes these.
typedef struct {
    alt_vec world;
    alt_pin_kind kind;
} alt_pin;

typedef struct {
    alt_arena arena; // Holds this struct too.
    alt_layout_settings settings;
    allot_terrain terrain; // It has a share in the ground, if there is one.
    alt_frame frame;
    double unit; // The root of the least area.
    alt_mesh mesh;
    ALT_LIST(alt_way) ways;
    ALT_LIST(alt_split_node) tree;
    ALT_LIST(alt_pin) pins;
    alt_ints tour; // See alt_nth_face().
    int32_t level;
    bool finished;
    // It was made from saved plots and has not grown since, so a plan keeps their every vertex.
    bool as_saved;
    bool spares_parks; // The parks that were given have room round them for a narrow street.
    double energy_before, energy_after;
} alt_layout;

struct allot_layout {
    alt_layout *state;
};

// Both give NULL if there is no memory.
alt_layout *alt_layout_blank(const allot_allocator *allocator);
alt_layout *alt_layout_clone(const allot_allocator *allocator, const alt_layout *layout);
void alt_layout_release(alt_layout *layout);

// Runs `change` on a clone, which replaces the state only if all goes well.
typedef allot_status (*alt_layout_change)(allot_context *context, alt_layout *layout,
                                          alt_worker *worker, void *user);
allot_status alt_layout_apply(allot_context *context, allot_layout *layout,
                              alt_layout_change change, void *user);

static inline bool alt_edge_is(const alt_mesh *m, int32_t e, int32_t bits)
{
    return (m->halves.items[e].mark & bits) != 0;
}
static inline bool alt_edge_exists(const alt_mesh *m, int32_t e)
{
    return alt_face_of(m, e) != ALT_GONE;
}
static inline void alt_edge_mark(alt_mesh *m, int32_t e, int32_t mark)
{
    m->halves.items[e].mark = m->halves.items[e ^ 1].mark = mark;
}
static inline double alt_edge_length(const alt_mesh *m, int32_t e)
{
    return alt_length(alt_along(m, e));
}
static inline alt_vec alt_edge_heading(const alt_mesh *m, int32_t e)
{
    return alt_unit(alt_along(m, e));
}
// Whether just two edges meet at the end of `e`.
static inline bool alt_edge_runs_on(const alt_mesh *m, int32_t e)
{
    return (alt_next(m, e) ^ 1) == alt_previous(m, e ^ 1) && alt_next(m, e) != (e ^ 1);
}
static inline alt_way alt_way_of(const alt_layout *l, int32_t e)
{
    return l->ways.items[l->mesh.halves.items[e].mark >> ALT_WAY_SHIFT];
}
static inline alt_split_node *alt_split_node_of(const alt_layout *l, int32_t face)
{
    return &l->tree.items[l->mesh.faces.items[face].tag];
}

// For a pass over all faces. On a large layout, this order keeps to one neighbourhood at a time.
static inline int32_t alt_nth_face(const alt_layout *l, int32_t n)
{
    return n < l->tour.count ? l->tour.items[n] : n;
}

// How many edges at a vertex have one of `bits`; with 0, how many there are.
int32_t alt_spoke_count(const alt_mesh *mesh, int32_t vertex, int32_t bits);
// The direction from the start of `e` to the point `reach` along its line, or to the next fork
// among the edges that have one of `bits`.
alt_vec alt_spoke_heading(const alt_mesh *mesh, int32_t e, int32_t bits, double reach);
// The one other edge with one of `bits` that leaves the end of `e`, or ALT_NONE.
int32_t alt_edge_continuation(const alt_mesh *mesh, int32_t e, int32_t bits);

// The half-edge from a vertex on whose left, before the next, the way to `towards` lies.
int32_t alt_spoke_before(const alt_mesh *mesh, int32_t vertex, alt_vec towards);

alt_vec alt_layout_world(const alt_layout *layout, int32_t vertex);
// The mark of a street of this width and level.
allot_status alt_layout_way(alt_layout *layout, alt_way way, int32_t *mark);
// Makes an edge the road that `mark` stands for; with 0, no road.
void alt_edge_pave(alt_mesh *mesh, int32_t e, int32_t mark);
// Gives a face a new node of the tree.
allot_status alt_layout_adopt(alt_layout *layout, int32_t face, alt_split_node node);

// Whether a street here must be of the least width, as `spares_parks` asks.
bool alt_edge_touches_park(const alt_layout *layout, int32_t e);

double alt_plot_frontage(const alt_mesh *mesh, int32_t face);
// The frontage with which a plot of this area counts as reachable.
double alt_frontage_needed(const alt_layout *layout, double area);
