// Halving land that no straight line halves, such as three winding arms of one size.
// The skeleton's faces along any stretch of the outline hang together, and so do the others; so the
// stretch is lengthened until it has the area that is wanted.
#include "geometry/cut.h"
#include "skeleton/skeleton.h"
#include "subdivide/splitter.h"

// The sweep is tried from at most this many edges, spread round the outline, which bounds its cost.
enum { MOST_STARTS = 24 };
// The tags of faces: the part to which each goes, and whether a flood has been there.
enum { FIRST = 1, SECOND = 2, REACHED = 4 };

// Merges the faces with the tag of `start`. False in `*whole` if they do not hang together.
static allot_status merge_part(alt_worker *worker, alt_mesh *mesh, int32_t start, bool *whole)
{
    int32_t tag = mesh->faces.items[start].tag;
    alt_ints part = {0};
    ALT_NEED(ALT_PUSH(&worker->arena, part, start));
    mesh->faces.items[start].tag |= REACHED;
    for (int32_t i = 0; i < part.count; i++) {
        ALT_EACH_EDGE (c, mesh, part.items[i]) {
            int32_t beyond = alt_face_of(mesh, c.edge ^ 1);
            if (beyond < 0 || mesh->faces.items[beyond].tag != tag) continue;
            mesh->faces.items[beyond].tag |= REACHED;
            ALT_NEED(ALT_PUSH(&worker->arena, part, beyond));
        }
    }
    for (int32_t f = 0; f < mesh->faces.count; f++) *whole &= mesh->faces.items[f].tag != tag;
    return alt_mesh_merge(mesh, &worker->scratch, part.items, part.count);
}

// Leaves two faces, of which parts[0] has about `area`, unless `*done` is false.
static allot_status sweep_from(alt_worker *worker, alt_mesh *mesh, int32_t outer_count,
                               int32_t start, double area, int32_t parts[2], bool *done)
{
    *done = false;
    for (int32_t f = 0; f < mesh->faces.count; f++) mesh->faces.items[f].tag = SECOND;
    int32_t face = start;
    while (alt_face_area(mesh, face) < area) {
        area -= alt_face_area(mesh, face);
        mesh->faces.items[face].tag = FIRST;
        face = (face + 1) % outer_count;
        if (face == start) return ALLOT_OK;
    }
    alt_outline outline;
    alt_cuts cuts;
    ALT_TRY(alt_face_outline(&worker->arena, mesh, face, &outline));
    alt_line line = alt_line_at_share(&outline.walks, alt_unit(alt_along(mesh, 2 * face)),
                                      area / alt_face_area(mesh, face));
    ALT_TRY(alt_cuts_on(&worker->arena, &outline.walks, line, &cuts));
    if (cuts.count != 1) return ALLOT_OK;
    ALT_TRY(alt_cut_make(mesh, &outline, cuts.items, parts));
    mesh->faces.items[parts[0]].tag = FIRST;
    *done = true;
    ALT_TRY(merge_part(worker, mesh, parts[0], done));
    return merge_part(worker, mesh, parts[1], done);
}

allot_status alt_sweep_off(alt_splitter *s, const alt_outline *outline, double area,
                           double precision, int32_t faces[2])
{
    alt_worker *worker = s->worker;
    alt_skeleton skeleton;
    ALT_TRY(alt_skeleton_make(worker, &outline->walks, INFINITY, &skeleton));
    int32_t outer = outline->walks.ring_ends[0], starts = outer < MOST_STARTS ? outer : MOST_STARTS;
    for (int32_t i = 0; i < starts; i++) {
        alt_mark mark = alt_arena_mark(&worker->arena);
        alt_mesh halved;
        int32_t parts[2];
        bool done;
        ALT_TRY(alt_mesh_from_tiling(worker, &outline->walks, &skeleton.tiling, &halved));
        ALT_TRY(sweep_from(worker, &halved, outer, i * outer / starts, area, parts, &done));
        if (done && fabs(alt_face_area(&halved, parts[0]) - area) <= precision) {
            int32_t kind = s->mesh.faces.items[alt_face_of(&s->mesh, outline->halves[0])].tag;
            for (int k = 0; k < 2; k++) {
                halved.faces.items[parts[k]].tag = kind;
                faces[k] = s->mesh.faces.count + (parts[k] > parts[1 - k]);
            }
            return alt_mesh_graft(&s->mesh, outline, &halved);
        }
        alt_arena_rewind(&worker->arena, mark);
    }
    return ALLOT_FAILED;
}
