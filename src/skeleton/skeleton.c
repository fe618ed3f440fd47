// Exact arithmetic would be too slow, and no one set of tolerances suits every outline. So the
// wavefront runs in floating point, its result is proved (faces.c), and if the proof fails it runs
// again with other tolerances.
#include "skeleton/skeleton.h"

#include "skeleton/wavefront.h"

typedef struct {
    alt_wavefront_rules rules;
    alt_contraction contraction;
} attempt;

// An attempt goes wrong only where some distance is close to one of its tolerances, so the next
// has others. None is a round number, as the distances in drawn shapes are.
static const attempt attempts[] = {
    {{1.3e-7, true}, {2.3e-4, 0.05}},  {{1.1e-8, true}, {1.7e-5, 0.7}},
    {{1.7e-6, false}, {5.3e-4, 13}},   {{1.9e-9, false}, {1.3e-6, 0.05}},
    {{1.3e-10, false}, {7.1e-5, 1e3}}, {{1.3e-7, false}, {2.3e-7, 0.3}},
    {{1.1e-5, true}, {1.1e-4, 3}},     {{1.7e-11, false}, {4.3e-6, 5}},
    {{4.3e-7, false}, {3.1e-5, 0.01}}, {{3.1e-12, false}, {3.7e-7, 0.05}},
};

static allot_status try_once(alt_worker *worker, const allot_polygon *walks, double depth,
                             attempt how, alt_skeleton *out)
{
    alt_arcs arcs;
    ALT_TRY(alt_wavefront_run(worker, walks, depth, how.rules, &arcs));
    ALT_TRY(alt_arcs_contract(worker, &arcs, how.contraction));
    allot_status status = alt_arcs_to_skeleton(worker, &arcs, depth, out);
    if (status != ALLOT_FAILED) return status;
    ALT_TRY(alt_arcs_open_waists(worker, &arcs));
    return alt_arcs_to_skeleton(worker, &arcs, depth, out);
}

allot_status alt_skeleton_make(alt_worker *worker, const allot_polygon *walks, double depth,
                               alt_skeleton *out)
{
    alt_mark scratch = alt_arena_mark(&worker->scratch), kept = alt_arena_mark(&worker->arena);
    allot_status status = ALLOT_FAILED;
    for (int32_t i = 0; i < ALT_COUNT(attempts) && status == ALLOT_FAILED; i++) {
        status = try_once(worker, walks, depth, attempts[i], out);
        alt_arena_rewind(&worker->scratch, scratch);
        if (status != ALLOT_OK) alt_arena_rewind(&worker->arena, kept);
    }
    if (status == ALLOT_TOO_LARGE)
        return alt_fail(&worker->error, ALLOT_FAILED,
                        "the outline is too jagged for a straight skeleton; simplify it");
    if (status == ALLOT_FAILED)
        return alt_fail(&worker->error, status, "no sound straight skeleton was found");
    return status;
}
