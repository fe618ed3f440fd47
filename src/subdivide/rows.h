// rows.h: rows of lots along the streets, after section 4.2 of Vanegas et al. 2012.
//
// The faces of the straight skeleton go into the mesh as cells. Each step then only splits cells
// and marks edges as walls or as open; at the end, the cells that no wall parts are merged into
// lots. So a ray that cannot go on just leaves a loose end, and no step can break the tiling.
#pragma once
#include "subdivide/splitter.h"

// The `mark` of an edge.
typedef enum {
    ALT_ARC,      // A skeleton arc within a strip. A ray that meets it follows it.
    ALT_OPEN,     // A ray crosses it.
    ALT_WALL,     // A line between lots, as are those below.
    ALT_DROP,     // Dropped from the skeleton to a street, to hand land over.
    ALT_NEW_DROP, // One that is taken back unless it closes the land off.
    ALT_LOCK_LINE // Round a locked parcel. It is never opened.
} alt_row_mark;

// One edge of the contour.
typedef struct {
    alt_vec start, direction;
    double length;
    double station; // Of its start, along its walk.
    double gained;  // Area handed over to the cell of this edge.
    int32_t strip;
    bool jog; // A short step or chamfer, which does not turn the lots behind it.
} alt_kerb;

// The edges along one logical street.
typedef struct {
    int32_t walk, first;
    double length, width; // The mean width of the street.
    bool access;
    bool closed;    // It is the whole of its walk.
    bool at_corner; // It starts at a convex corner.
} alt_strip;

enum { ALT_LOCKED_OWNER = -2 };

// How a finished lot stands to the standard. From ALT_BREACHES on, it breaks it.
typedef enum {
    ALT_UNJUDGED,
    ALT_CONFORMS,
    ALT_BREACHES,
    ALT_GIVES_WAY, // It was cut anew, and is still too large.
    ALT_UNEVEN     // No whole number of lots fits its row.
} alt_conformity;

// Once the cells are merged into lots, each lot goes by the record of one of its cells.
typedef struct {
    alt_conformity conformity;
    bool awkward;  // It is triangular or spiked, and no merge mends that.
    int32_t kerb;  // The edge that swept it, or ALT_NONE for the land inside.
    int32_t owner; // The strip whose lots it will be part of, ALT_NONE or ALT_LOCKED_OWNER.
    bool annexed;  // Its lots front on another edge than its own.
    int32_t front; // An edge on which its lots front.
    int32_t visit; // The last flood that reached it.
} alt_cell;

typedef struct {
    alt_splitter *s;
    alt_mesh *mesh;
    alt_arena *arena;
    double depth;     // The greatest depth of a lot; may be INFINITY.
    double margin;    // What an alley takes of each row, if the walls are sought to lay alleys on.
    double thinnest;  // Land behind the rows that is thinner than this is a scrap.
    double bluntness; // A part of it that is thinner than this is a needle.
    bool by_area;     // Spacings come from the bounds on area, not those on width.
    alt_kerb *kerbs;
    ALT_LIST(alt_strip) strips;
    ALT_LIST(alt_cell) cells; // One for each face of the mesh.
    int32_t visits;
} alt_rows;

// Edges that meet at less than about 57 degrees face each other across a ridge. This is the
// cosine between their directions.
#define ALT_FACING (-0.55)

// Of a lot with a middling area and width.
static inline double alt_usual_depth(const alt_lot_settings *o)
{
    double area = alt_middle_of(o->standard.area_min, o->standard.area_max);
    return alt_max(area / alt_usual_width(o), sqrt(area));
}

// The least depth of a rectangular lot that keeps the standard and is deeper than it is wide.
static inline double alt_shallowest_lot(const alt_standard *s)
{
    return alt_max(alt_max(s->depth_min, s->width_at > 0 ? s->width_at : s->width_min),
                   s->area_min / s->width_max);
}

// The greatest depth of any rectangular lot that keeps it. May be INFINITY.
static inline double alt_deepest_lot(const alt_standard *s)
{
    double width = alt_max(s->width_min, s->frontage_min);
    return alt_min(width > 0 ? s->area_max / width : INFINITY,
                   alt_min(sqrt(s->area_max * s->aspect_max), s->aspect_max * s->width_max));
}

// The depth nearest to `depth` at which lots can keep the standard, if there is one.
static inline double alt_lawful_depth(const alt_standard *s, double depth)
{
    double least = alt_shallowest_lot(s), most = alt_deepest_lot(s);
    return least <= most ? alt_clamp(depth, least, most) : alt_max(depth, s->depth_min);
}

static inline bool alt_is_wall(const alt_mesh *mesh, int32_t half)
{
    return mesh->halves.items[half].mark >= ALT_WALL || alt_side_of(mesh, half) != ALT_NONE;
}

static inline void alt_mark_edge(alt_mesh *mesh, int32_t half, alt_row_mark mark)
{
    mesh->halves.items[half].mark = mesh->halves.items[half ^ 1].mark = (int32_t)mark;
}

// `half` must not be on the outside.
static inline alt_cell *alt_cell_of(const alt_rows *r, int32_t half)
{
    return &r->cells.items[alt_face_of(r->mesh, half)];
}

// The land inside, and what no row took beside an edge with no access.
static inline bool alt_is_behind(const alt_rows *r, const alt_cell *cell)
{
    return cell->owner == ALT_NONE || (cell->owner >= 0 && !r->strips.items[cell->owner].access);
}

// Whether land behind the rows is too small or too thin to be of use to anyone.
static inline bool alt_is_scrap(const alt_rows *r, double area, double perimeter)
{
    return area < r->s->settings->standard.area_min / 2 || 2 * area < r->thinnest * perimeter;
}

static inline double alt_height_over(const alt_kerb *kerb, alt_vec p)
{
    return alt_cross(kerb->direction, alt_sub(p, kerb->start));
}

// The half-edge after `half` along the contour, both with the land on their left.
static inline int32_t alt_next_on_contour(const alt_mesh *mesh, int32_t half)
{
    return alt_previous(mesh, half ^ 1) ^ 1;
}

static inline void alt_ints_reverse(alt_ints *list)
{
    for (int32_t i = 0, j = list->count - 1; i < j; i++, j--) {
        int32_t kept = list->items[i];
        list->items[i] = list->items[j];
        list->items[j] = kept;
    }
}

// ---- rows.c

// Starts afresh with the faces of the skeleton in the mesh. It settles ALT_STYLE_AUTO.
allot_status alt_begin_rows(alt_splitter *s, alt_style *style, alt_rows *r);
// Gives each cell its strip, with walls between the strips.
allot_status alt_wall_rows(alt_rows *r);

// ---- strips.c

// Groups the contour's edges into the paper's alpha-strips.
allot_status alt_find_strips(alt_rows *r);
// Square to the street's general run, `distance` along edge `kerb`, and pointing inwards.
alt_vec alt_inwards(const alt_rows *r, int32_t kerb, double distance);

typedef struct {
    int32_t kerb;
    double along, distance; // From the edge's start, and from the point.
} alt_kerb_place;

// The place on a strip's street that is nearest to `p`.
alt_kerb_place alt_nearest_kerb(const alt_rows *r, int32_t strip, alt_vec p);
// Whether strip `a` gets the land that it contests with `b`.
bool alt_outranks(const alt_rows *r, int32_t a, int32_t b);
// The same for the corner at which they meet.
bool alt_wins_corner(const alt_rows *r, int32_t a, int32_t b);

// ---- ray.c

typedef struct {
    int32_t half, mark; // An edge that a ray made or followed, and its mark without the ray.
} alt_ray_step;

typedef ALT_LIST(alt_ray_step) alt_ray_steps;

// Marks a line from `vertex` as far as the first wall. Only an ALT_WALL follows arcs.
// `steps` may be NULL.
allot_status alt_cast(alt_rows *r, int32_t vertex, alt_vec direction, alt_row_mark mark,
                      alt_ray_steps *steps);
// Lists the cells that no wall parts from `face`, and counts that as a visit to them.
// Gives up, with `*area` above `most`, once they are larger than that. `area` may be NULL.
allot_status alt_flood(alt_rows *r, int32_t face, double most, alt_ints *cells, double *area);

// ---- annex.c

// Opens the cells of the last flood to each other, and to the winner's row across marks up to
// `strongest`.
void alt_hand_over(alt_rows *r, alt_ints cells, alt_cell winner, alt_row_mark strongest);
// Removes the diagonals at corners, which gives the paper's beta-strips.
allot_status alt_square_corners(alt_rows *r);
// Makes one row of two that are too shallow, and gives rows the land beside edges with no access.
allot_status alt_join_shallow_rows(alt_rows *r);
// Joins up the land behind the rows, and gives each scrap of it to the row that borders it most.
allot_status alt_annex_scraps(alt_rows *r);
// A row that backs on to an alley or a boundary runs on to the streets at its ends. Lots of their
// own on those streets would be notches in its rear corners.
allot_status alt_annex_row_ends(alt_rows *r);

// ---- rear_lines.c and locked_rows.c

// Moves each line between two rows on to the sides of locked parcels that it just misses.
allot_status alt_move_rear_lines(alt_rows *r);
// Does that, makes each locked parcel a cell with walls round it, and squares off the land beside.
allot_status alt_lock_rows(alt_rows *r);

// ---- slice.c

allot_status alt_slice_rows(alt_rows *r);

// ---- Steps on the finished lots: misfits.c, simplify.c, recut.c and needles.c

// Judges the lots that are ALT_UNJUDGED, and joins those that cannot stand alone to others.
allot_status alt_merge_misfits(alt_rows *r, bool *merged);
// The lots that it changes become ALT_UNJUDGED.
allot_status alt_simplify(alt_rows *r);
// Removes a vertex that is not the block's own, if just two edges meet there in a straight line.
void alt_drop_if_straight(alt_mesh *mesh, int32_t vertex);
// Divides anew the parts of rows that have lots which break the standard.
allot_status alt_recut_rows(alt_rows *r);
// Gives the thin parts of the land behind the rows to the lots.
allot_status alt_blunt_needles(alt_rows *r);
