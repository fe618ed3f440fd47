// stretch.h: how the land of a block moves when its streets do.
//
// Each point of the kerb keeps its place beside its street: as far along it, and as far to the
// side. Land within follows by mean value coordinates (Hormann and Floater 2006), the generalised
// barycentric coordinates that Vanegas et al. 2012 name in section 5. They agree with the outline
// all round, on any shape, so land beside a street that did not move stays where it is.
// A street that is added, deleted or widened moves nothing.
#pragma once
#include "city/rebuild.h"

// Rings with the land on their left, and how far each of their points moves. Start it zeroed.
typedef struct {
    alt_border rings;
    alt_points shifts;
    bool moves; // Some shift is not zero.
} alt_stretch;

// Sets the rebuild's `courses` and `former`, unless they are set. Call it before the rest.
allot_status alt_courses_trace(alt_rebuild *s);
// Adds the streets near `box` to `out`, as they were before the step.
allot_status alt_former_streets(const alt_rebuild *s, alt_arena *arena, alt_extent box,
                                alt_records *out);

// Each edge of `block` follows its street. One with no street takes `otherwise`.
allot_status alt_stretch_with_streets(const alt_rebuild *s, alt_arena *arena,
                                      const allot_block *block, alt_motion otherwise,
                                      alt_stretch *out);
// For a drawn block that was given another outline. `carry` takes `from` roughly onto `to`.
allot_status alt_stretch_onto(alt_arena *arena, const allot_block *from, const allot_block *to,
                              alt_motion carry, alt_stretch *out);
// Keeps a parcel of the block where it is, unless it lies on a part of the outline that moves.
allot_status alt_stretch_pin(alt_arena *arena, alt_stretch *stretch, const allot_block *block,
                             const allot_polygon *parcel);

alt_vec alt_stretch_apply(const alt_stretch *stretch, alt_vec p);
