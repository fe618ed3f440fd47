// splitter.h: one block while it is being divided, and what the styles share.
#pragma once
#include "base/assert.h"
#include "geometry/box.h"
#include "geometry/mesh.h"
#include "params/lots.h"
#include "subdivide/buildings.h"

// One choice beats another only by this share, so that rounding cannot break a tie, and a block
// that is turned or moved gets the same lots.
#define ALT_CLEARLY 1e-6
// The least frontage is half of `width_min`, but between a token 10 cm and a driveway of 3 m.
#define ALT_TOKEN_FRONTAGE 0.1
#define ALT_DRIVEWAY 3

typedef struct {
    alt_worker *worker;
    const alt_contour *contour;
    const allot_edge *sides; // For each edge of the contour.
    // For inner lots, whose alleys give access in `sides`: the edges as they are. Else NULL.
    const allot_edge *true_sides;
    const alt_lot_settings *settings;
    uint64_t seed;
    const allot_polygon *locks; // Parcels that keep their shape, in the frame. See locked.h.
    int32_t lock_count;
    alt_buildings buildings; // Those that stand, in the frame.
    alt_mesh mesh;  // A face's `tag` is its allot_kind or alt_parcel_tag(), or ALT_KIND_LOCKED.
    bool wary;      // An attempt has failed, so each cut is checked before it is made.
    uint32_t flags; // For every parcel.
} alt_splitter;

enum { ALT_KIND_LOCKED = -1 };

// False for ALT_OUTSIDE.
static inline bool alt_is_locked(const alt_mesh *mesh, int32_t face)
{
    return face >= 0 && mesh->faces.items[face].tag == ALT_KIND_LOCKED;
}

// Starts afresh with the whole block as face 0.
allot_status alt_splitter_start(alt_splitter *s, allot_kind kind);

// Whether an edge of the mesh is a new line that comes too near a building.
bool alt_edge_offends(const alt_splitter *s, int32_t half);
// Whether a previewed piece may be made: its cut keeps clear of the buildings, and it is sound.
// Only a wary splitter checks the second.
allot_status alt_may_make(const alt_splitter *s, const alt_outline *piece, bool *may);

// False for ALT_NONE, which a preview has along its cut.
static inline bool alt_gives_access(const alt_splitter *s, int32_t half)
{
    int32_t side = half == ALT_NONE ? ALT_NONE : alt_side_of(&s->mesh, half);
    return side != ALT_NONE && s->sides[side].flags & ALLOT_EDGE_ACCESS;
}

// The length of an outline on a resource, or on streets that give access if that is empty.
double alt_frontage_length(const alt_splitter *s, const alt_outline *outline, alt_span resource);

// The width of the half-edge's street, as measures.h takes it.
static inline double alt_street_width(const alt_splitter *s, int32_t half)
{
    return alt_gives_access(s, half)
               ? alt_max(s->sides[alt_side_of(&s->mesh, half)].width, ALT_TOUCH)
               : 0;
}

// A lot on a street for less than this has no access to speak of, or misses `frontage_min`.
static inline double alt_least_frontage(const alt_lot_settings *settings)
{
    return alt_max(alt_clamp(settings->standard.width_min / 2, ALT_TOKEN_FRONTAGE, ALT_DRIVEWAY),
                   settings->standard.frontage_min);
}

// With no upper bound, as when `sizing` seeks the least lots, it is the lower one, or a token 1.
static inline double alt_middle_of(double least, double most)
{
    return most < INFINITY ? (least + most) / 2 : alt_max(least, 1);
}

// The mean spacing of the lots along a street, as in section 4.2.3 of Vanegas et al. 2012.
static inline double alt_usual_width(const alt_lot_settings *settings)
{
    return alt_middle_of(settings->standard.width_min, settings->standard.width_max);
}

// The short side of the rectangle that has this area and perimeter.
static inline double alt_thickness(double area, double perimeter)
{
    return (perimeter - sqrt(alt_max(perimeter * perimeter - 16 * area, 0))) / 4;
}

// Whether the vertex is one of the block's own, at which its outline turns.
bool alt_is_bend(const alt_mesh *mesh, int32_t vertex);

typedef struct {
    double area, frontage;
    alt_box box;
} alt_measures;

allot_status alt_measure(const alt_splitter *s, const alt_outline *outline, alt_measures *out);

// Spares alt_parcels_make() the finding of this box again, if the face is not changed.
static inline void alt_note_box(alt_mesh *mesh, int32_t face, alt_box box)
{
    mesh->faces.items[face].width = box.width;
    mesh->faces.items[face].length = box.length;
}

// As alt_lot_measure_front().
allot_status alt_measure_from_front(const alt_splitter *s, const alt_outline *outline,
                                    alt_lot_measures *out);

// A piece's measures as the standard takes them.
static inline allot_status alt_measure_lot(const alt_splitter *s, const alt_outline *outline,
                                           const alt_measures *m, alt_lot_measures *out)
{
    *out = alt_lot_measures_of_box(m->area, m->frontage, m->box.width, m->box.length);
    return alt_standard_needs_front(&s->settings->standard)
               ? alt_measure_from_front(s, outline, out)
               : ALLOT_OK;
}

// The flags that a lot with this outline would get.
allot_status alt_outline_flags(const alt_splitter *s, const alt_outline *outline, uint32_t *flags);

// Whether a lot is triangular or spiked.
bool alt_is_awkward(const alt_outline *outline, const alt_measures *m);
// A lot of a row may be this many times `area_max`, if that saves a lot from being awkward.
#define ALT_MOST_EXCESS 1.5

// Evans's rules. Bit i of the result is set if rule i is not let off for the lot with this seed.
// Rules of access and frontage do not hold for the land behind other lots.
uint32_t alt_rules_in_force(const alt_rules *rules, uint64_t seed, bool needs_street);
// Those that are never let off.
uint32_t alt_certain_rules(const alt_rules *rules);
// The standard, made stricter by the rules on area, aspect and frontage on streets.
alt_standard alt_standard_in_force(const alt_lot_settings *settings, uint32_t in_force);
// Judges the other rules, which ask for access or for a resource.
bool alt_keeps_resources(const alt_splitter *s, uint32_t in_force, const alt_outline *outline);

// ---- The styles. Each gives ALLOT_FAILED if it could not do its work.

typedef enum {
    ALT_CUT_BY_BOX,
    ALT_CUT_BEHIND,     // The same, for land behind other lots, which needs no street.
    ALT_CUT_FROM_STREET // For a lot of a row that is too large. Both pieces keep a street.
} alt_cutting;

// Divides one face.
allot_status alt_split_recursive(alt_splitter *s, int32_t face, alt_cutting cutting);
// Starts afresh and divides the block in the skeleton or offset style. For ALT_STYLE_AUTO it
// chooses one, and leaves that in `*style`.
allot_status alt_split_rows(alt_splitter *s, alt_style *style);
// Divides the faces of ALLOT_KIND_INNER as the settings ask.
allot_status alt_split_inner(alt_splitter *s);
// Parts a face along its skeleton, so that faces[0] has `area` to within `precision`.
allot_status alt_sweep_off(alt_splitter *s, const alt_outline *outline, double area,
                           double precision, int32_t faces[2]);
// Joins `merge_share` of the lots into larger ones.
allot_status alt_join_holdings(alt_splitter *s);
// Cuts corner parcels off whichever faces hold the block's sharp corners.
allot_status alt_cut_corners(alt_splitter *s);
