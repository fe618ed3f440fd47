// Dividing the land behind the lots, the patio of section 4.2.1 of Vanegas et al. 2012, in any
// style. For a style of rows it is taken as a block with a path all round it, and the result is
// grafted into the mesh.
#include "subdivide/splitter.h"

enum { MOST_RINGS = 64 }; // Of offset lots, one inside another. The land within those is kept.

static allot_status split_inner_faces(alt_splitter *s, int rings);

static allot_status split_in_rows(alt_splitter *s, int32_t face, int rings)
{
    alt_arena *arena = &s->worker->arena;
    alt_outline outline;
    ALT_TRY(alt_face_outline(arena, &s->mesh, face, &outline));
    int32_t count = alt_point_count(&outline.walks);
    allot_edge *sides = ALT_NEW(arena, allot_edge, count);
    ALT_NEED(sides);
    for (int32_t i = 0; i < count; i++) sides[i] = (allot_edge){.flags = ALLOT_EDGE_ACCESS};

    alt_lot_settings settings = *s->settings;
    alt_style style = settings.inner;
    // The paths are not real, so no rule can ask for them. Only offset rows repeat inwards.
    settings.rules.count = 0;
    if (style != ALT_STYLE_OFFSET) settings.depth = INFINITY;
    if (style == ALT_STYLE_AUTO) settings.inner = ALT_STYLE_RECURSIVE;
    alt_splitter part = {.worker = s->worker,
                         .contour = &(alt_contour){.walks = outline.walks},
                         .sides = sides,
                         .settings = &settings,
                         .seed = s->mesh.faces.items[face].seed,
                         .wary = s->wary};
    ALT_TRY(alt_split_rows(&part, &style));
    if (rings < MOST_RINGS) ALT_TRY(split_inner_faces(&part, rings + 1));
    for (int32_t f = 0; f < part.mesh.faces.count; f++)
        part.mesh.faces.items[f].tag = ALLOT_KIND_INNER;
    return alt_mesh_graft(&s->mesh, &outline, &part.mesh);
}

static allot_status split_inner_faces(alt_splitter *s, int rings)
{
    alt_style style = s->settings->inner;
    for (int32_t f = 0, count = s->mesh.faces.count; style != ALT_STYLE_NONE && f < count; f++) {
        if (!alt_face_exists(&s->mesh, f) || s->mesh.faces.items[f].tag != ALLOT_KIND_INNER)
            continue;
        if (style == ALT_STYLE_RECURSIVE) ALT_TRY(alt_split_recursive(s, f, ALT_CUT_BEHIND));
        else ALT_TRY(split_in_rows(s, f, rings));
    }
    return ALLOT_OK;
}

allot_status alt_split_inner(alt_splitter *s)
{
    return split_inner_faces(s, 1);
}
