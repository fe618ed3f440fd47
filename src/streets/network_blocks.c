#include "streets/face_blocks.h"

#include "base/units.h"

static allot_status blocks_of_face(const void *graph, int32_t face, alt_worker *worker,
                                   alt_batch *batch)
{
    return alt_face_blocks(worker, graph, face, batch);
}

allot_status alt_network_blocks(alt_worker *worker, const allot_network *network,
                                alt_street_settings settings, alt_batch *out)
{
    alt_graph graph;
    ALT_TRY(alt_graph_make(worker, network, settings, &graph));
    for (int32_t face = 0; face < graph.faces.count; face++)
        ALT_TRY(alt_face_blocks(worker, &graph, face, out));
    return ALLOT_OK;
}

allot_status allot_network_blocks(allot_context *context, const allot_network *network,
                                  const allot_params *params, allot_blocks **out)
{
    *out = NULL;
    ALT_TRY(alt_params_expect(&context->error, params, ALLOT_SCOPE_STREETS));
    alt_worker worker = alt_worker_of(context);
    alt_graph graph;
    allot_status status = alt_graph_make(&worker, network, alt_street_settings_of(params), &graph);
    alt_arena_free(&worker.scratch);
    if (status == ALLOT_OK && graph.thinned.distance > 0)
        alt_notice(context,
                   "lines near (%.10g, %.10g) are too dense to be streets, and were thinned; their "
                   "ends and junctions moved by up to %s",
                   graph.thinned.place.x, graph.thinned.place.y,
                   ALT_SHOWN(context, graph.thinned.distance, "m"));
    if (status == ALLOT_OK)
        status = alt_batch_run(context, graph.faces.count, blocks_of_face, &graph, out);
    else context->error = worker.error;
    alt_worker_free(&worker);
    return alt_finish(context, status);
}
