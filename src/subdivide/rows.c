// The skeleton and offset styles, and the choice between them: section 4.2 and Algorithm 1 of
// Vanegas et al. 2012.
//
// The two styles are one algorithm. They differ in the default depth (the paper's d_offset), and in
// whether the lots are spaced by width or, as CityEngine's offset lots are, by area.
#include "subdivide/rows.h"

#include "base/random.h"
#include "skeleton/skeleton.h"

// The depth of offset lots if none is given, in metres: a house with a garden.
#define OFFSET_DEPTH 25
// The lots of a perimeter block that `auto` chooses, as a share of the usual depth.
#define PERIMETER_DEPTH 1.15
// How much deeper than one of two rows `auto` lets a row be that backs on to no street.
#define LONE_ROW_DEPTH 1.4
// A depth that is chosen freely keeps this factor away from those that the standard forbids.
#define DEPTH_MARGIN 1.1
// Rays cross an arc that leans too far to be followed, as it does between edges that turn by more
// than this cosine (88 degrees). Beyond this many usual depths from the street they would then run
// on across the block, so there the arc is a wall.
#define UNFOLLOWED 0.04
#define DEEP 2
// With a depth that the user gave, the land inside is a scrap below this share of `width_min`.
#define THIN_SCRAP 0.25
// And a part of it is a needle below this share.
#define THIN_NEEDLE 0.5

enum { TIDY_ROUNDS = 2 };
// A single lot out of bounds is the tip of a block, which no other choice of corners mends.
enum { LEAST_UNEVEN = 2 };
enum { LOT_SEEDS = 1 << 20 }; // Clear of the other children of the block's seed.

// The initial split of section 4.2.1. Face i of the mesh is swept by edge i of the contour, and any
// later faces are the patio. `*highest` is the depth of the deepest row.
static allot_status load_skeleton(alt_rows *r, double depth, double *highest)
{
    alt_skeleton skeleton;
    const allot_polygon *walks = &r->s->contour->walks;
    ALT_TRY(alt_skeleton_make(r->s->worker, walks, depth + r->margin, &skeleton));
    *highest = 0;
    for (int32_t i = 0; i < skeleton.tiling.node_count; i++)
        *highest = alt_max(*highest, skeleton.heights[i]);
    return alt_mesh_from_tiling(r->s->worker, walks, &skeleton.tiling, r->mesh);
}

static bool is_scrap(const alt_rows *r, int32_t face)
{
    double length = 0;
    ALT_EACH_EDGE (c, r->mesh, face) length += alt_length(alt_along(r->mesh, c.edge));
    return alt_is_scrap(r, alt_face_area(r->mesh, face), length);
}

// An arc between two strips is a wall. So is one within a strip whose two edges face each other, as
// in a hairpin bend, where the paper would have one strip and no rear line.
static alt_row_mark first_mark(const alt_rows *r, int32_t half)
{
    const alt_cell *a = alt_cell_of(r, half), *b = alt_cell_of(r, half ^ 1);
    if (a->owner != b->owner || a->owner == ALT_NONE) return ALT_WALL;
    const alt_kerb *p = &r->kerbs[a->kerb], *q = &r->kerbs[b->kerb];
    double height = alt_min(alt_height_over(p, alt_start(r->mesh, half)),
                            alt_height_over(p, alt_end(r->mesh, half)));
    double facing = height > DEEP * alt_usual_depth(r->s->settings) ? UNFOLLOWED : ALT_FACING;
    if (!p->jog && !q->jog)
        return alt_dot(p->direction, q->direction) < facing ? ALT_WALL : ALT_ARC;
    double cosine =
        alt_dot(alt_inwards(r, a->kerb, p->length / 2), alt_inwards(r, b->kerb, q->length / 2));
    return cosine < facing ? ALT_WALL : ALT_OPEN;
}

static allot_status make_cells(alt_rows *r)
{
    int32_t kerbs = alt_point_count(&r->s->contour->walks);
    for (int32_t f = 0; f < r->mesh->faces.count; f++) {
        alt_cell cell = {.kerb = ALT_NONE, .owner = ALT_NONE};
        if (f < kerbs) cell = (alt_cell){.kerb = f, .owner = r->kerbs[f].strip, .front = f};
        ALT_NEED(ALT_PUSH(r->arena, r->cells, cell));
    }
    ALT_ASSERT(r->cells.count >= kerbs);
    for (int32_t half = 2 * kerbs; half < r->mesh->halves.count; half += 2)
        alt_mark_edge(r->mesh, half, first_mark(r, half));
    return ALLOT_OK;
}

static bool has_loose_end(const alt_mesh *mesh, int32_t face)
{
    ALT_EACH_EDGE (c, mesh, face)
        if (alt_face_of(mesh, c.edge ^ 1) == face) return true;
    return false;
}

// Each set of cells that no wall parts becomes a lot. The loose ends of rays go with the arcs.
static allot_status merge_cells(alt_rows *r)
{
    alt_mesh *mesh = r->mesh;
    alt_ints cells = {0};
    uint64_t lots = 0;
    for (int32_t f = 0; f < mesh->faces.count; f++) {
        if (!alt_face_exists(mesh, f) || alt_is_locked(mesh, f)) continue;
        ALT_TRY(alt_flood(r, f, INFINITY, &cells, NULL));
        if (cells.count > 1 || has_loose_end(mesh, f))
            ALT_TRY(alt_mesh_merge(mesh, &r->s->worker->scratch, cells.items, cells.count));
        mesh->faces.items[f].tag =
            alt_is_behind(r, &r->cells.items[f]) ? ALLOT_KIND_INNER : ALLOT_KIND_LOT;
        mesh->faces.items[f].seed = alt_seed_child(r->s->seed, LOT_SEEDS + lots++);
    }
    return ALLOT_OK;
}

// Rows with land behind them may be of any depth. At the very least or greatest that the standard
// allows, lots would have only one width, which no row is a multiple of.
static double free_depth(const alt_standard *s, double wanted)
{
    if (wanted > DEPTH_MARGIN * alt_shallowest_lot(s) && wanted * DEPTH_MARGIN < alt_deepest_lot(s))
        return wanted;
    double middling =
        alt_middle_of(s->area_min, s->area_max) / alt_middle_of(s->width_min, s->width_max);
    // Lots that are all of the greatest aspect would likewise have no room to be narrower.
    double longest = s->aspect_max * alt_middle_of(s->width_min, s->width_max);
    return alt_lawful_depth(s, alt_min(middling, longest));
}

// Two rows where they fit, else a perimeter block.
static allot_status choose_style(alt_rows *r, alt_style *style)
{
    const alt_lot_settings *o = r->s->settings;
    // The deepest lot that keeps `area_max`: one of the usual width, or one twice as deep as wide.
    double highest, deepest = alt_max(o->standard.area_max / alt_usual_width(o),
                                      sqrt(2 * o->standard.area_max));
    // Lots of the least size have no such bound, and are seldom twice as deep as they need be.
    if (deepest == INFINITY)
        deepest = alt_min(2 * alt_usual_depth(o), o->standard.aspect_max * alt_usual_width(o));
    deepest = alt_lawful_depth(&o->standard, deepest);
    ALT_TRY(load_skeleton(r, INFINITY, &highest));
    bool fits = highest - r->margin <= (o->depth < INFINITY ? o->depth : deepest) + ALT_SNAP;
    *style = fits ? ALT_STYLE_SKELETON : ALT_STYLE_OFFSET;
    if (o->depth == INFINITY)
        r->depth = fits ? alt_lawful_depth(&o->standard, LONE_ROW_DEPTH * deepest)
                        : free_depth(&o->standard, PERIMETER_DEPTH * alt_usual_depth(o));
    return fits ? ALLOT_OK : load_skeleton(r, r->depth, &highest);
}

static allot_status start_rows(alt_rows *r, alt_style *style)
{
    double highest;
    if (*style == ALT_STYLE_OFFSET && r->depth == INFINITY)
        r->depth = free_depth(&r->s->settings->standard, OFFSET_DEPTH);
    ALT_TRY(*style == ALT_STYLE_AUTO ? choose_style(r, style)
                                     : load_skeleton(r, r->depth, &highest));
    r->by_area = *style == ALT_STYLE_OFFSET;

    // If all that the depth leaves inside is scraps, the rows meet in the middle instead.
    int32_t kerbs = alt_point_count(&r->s->contour->walks), face = kerbs;
    while (face < r->mesh->faces.count && is_scrap(r, face)) face++;
    if (face == kerbs || face < r->mesh->faces.count) return ALLOT_OK;
    return load_skeleton(r, INFINITY, &highest);
}

allot_status alt_begin_rows(alt_splitter *s, alt_style *style, alt_rows *r)
{
    const alt_lot_settings *o = s->settings;
    *r = (alt_rows){.s = s, .mesh = &s->mesh, .arena = &s->worker->arena, .depth = o->depth};
    // A depth that the user gave is stretched only a little to be rid of a scrap.
    bool is_free = *style == ALT_STYLE_AUTO && o->depth == INFINITY;
    r->thinnest = is_free ? o->standard.width_min : o->standard.width_min * THIN_SCRAP;
    r->margin = o->alley_width / 2;
    r->thinnest += o->alley_width;
    r->bluntness = o->standard.width_min * (o->depth == INFINITY ? 1 : THIN_NEEDLE);
    return start_rows(r, style);
}

// From faces to alpha-strips (section 4.2.1), and from those to beta-strips (4.2.2). The paper
// mends shallow blocks after slicing; here it is done before, so that a row is sliced only once.
allot_status alt_wall_rows(alt_rows *r)
{
    ALT_TRY(alt_find_strips(r));
    ALT_TRY(make_cells(r));
    ALT_TRY(alt_square_corners(r));
    ALT_TRY(alt_join_shallow_rows(r));
    ALT_TRY(alt_annex_scraps(r));
    return alt_annex_row_ends(r);
}

// Straightening can take a corner from a lot, and a merge leaves lines to straighten.
static allot_status tidy_lots(alt_rows *r)
{
    bool merged;
    ALT_TRY(alt_merge_misfits(r, &merged));
    merged = true;
    for (int round = 0; round < TIDY_ROUNDS && merged; round++) {
        ALT_TRY(alt_simplify(r));
        ALT_TRY(alt_merge_misfits(r, &merged));
    }
    return ALLOT_OK;
}

static allot_status make_lots(alt_splitter *s, alt_style *style, alt_rows *r)
{
    ALT_TRY(alt_begin_rows(s, style, r));
    ALT_TRY(alt_wall_rows(r));
    if (s->lock_count > 0) ALT_TRY(alt_lock_rows(r));
    // Section 4.2.3.
    ALT_TRY(alt_slice_rows(r));
    ALT_ASSERT(r->cells.count == s->mesh.faces.count);
    ALT_TRY(merge_cells(r));
    ALT_ASSERT(alt_mesh_is_linked(&s->mesh));
    ALT_TRY(tidy_lots(r));
    return alt_recut_rows(r);
}

static int32_t count_lots(const alt_rows *r, alt_conformity conformity)
{
    int32_t count = 0;
    for (int32_t f = 0; f < r->cells.count; f++)
        count += r->cells.items[f].conformity == conformity && alt_face_exists(r->mesh, f);
    return count;
}

// If the only fault is that no whole number of lots fits some rows, and the user has not said which
// street gets a corner, the other ways are tried. One is taken only if it leaves no fault at all.
static allot_status try_other_corners(alt_rows *r, alt_style asked)
{
    alt_splitter *s = r->s;
    const alt_lot_settings *o = s->settings;
    if (!o->free_corners || count_lots(r, ALT_UNEVEN) < LEAST_UNEVEN ||
        count_lots(r, ALT_BREACHES) + count_lots(r, ALT_GIVES_WAY) > 0)
        return ALLOT_OK;
    alt_lot_settings settings = *o;
    for (settings.alignment = ALT_ALIGN_LENGTH; settings.alignment < ALT_ALIGNMENTS;
         settings.alignment++) {
        alt_splitter other = *s;
        other.settings = &settings;
        alt_rows rows;
        alt_style style = asked;
        allot_status status = make_lots(&other, &style, &rows);
        if (status == ALLOT_FAILED) continue;
        ALT_TRY(status);
        int32_t faults = 0;
        for (alt_conformity c = ALT_BREACHES; c <= ALT_UNEVEN; c++) faults += count_lots(&rows, c);
        if (faults > 0) continue;
        s->mesh = other.mesh;
        *r = rows;
        r->s = s;
        r->mesh = &s->mesh;
        break;
    }
    return ALLOT_OK;
}

allot_status alt_split_rows(alt_splitter *s, alt_style *style)
{
    alt_rows r;
    alt_style asked = *style;
    ALT_TRY(make_lots(s, style, &r));
    ALT_TRY(try_other_corners(&r, asked));
    ALT_TRY(alt_blunt_needles(&r));
    // The paper's second ray, for lots that are still too large.
    for (int32_t f = 0, count = s->mesh.faces.count; f < count; f++)
        if (alt_face_exists(&s->mesh, f) && r.cells.items[f].conformity >= ALT_BREACHES &&
            alt_face_area(&s->mesh, f) > s->settings->standard.area_max)
            ALT_TRY(alt_split_recursive(s, f, ALT_CUT_FROM_STREET));
    ALT_ASSERT(alt_mesh_is_linked(&s->mesh));
    return ALLOT_OK;
}
