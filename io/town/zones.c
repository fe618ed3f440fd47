// Gives blocks the parameters of their rasters and zones, and notes which those are.
#include "town/places.h"
#include "town/town.h"

static allot_status list_zoned(allot_io_town *town, int64_t index, const allot_params *own,
                               const allot_params *both)
{
    const char **list = &town->zoned[index];
    for (int32_t i = 0; i < allot_param_count(ALLOT_SCOPE_LOTS); i++) {
        const char *name = allot_param_at(ALLOT_SCOPE_LOTS, i)->name;
        if (allot_params_get(own, name) || !allot_params_get(both, name)) continue;
        *list = *list ? alt_arena_print(&town->arena, "%s,%s", *list, name) : name;
        ALT_NEED(*list);
    }
    return ALLOT_OK;
}

static allot_status hand_down(void *user, int64_t index, const allot_params *weaker)
{
    allot_io_town *town = user;
    allot_context *context = town->io->context;
    const allot_params *own = allot_blocks_get(town->blocks, index)->params;
    allot_params *both;
    ALT_TRY(allot_params_copy(context, own ? own : weaker, &both));
    allot_status status = allot_params_inherit(context, both, weaker);
    if (status == ALLOT_OK) status = list_zoned(town, index, own, both);
    if (status == ALLOT_OK) status = allot_blocks_set_params(context, town->blocks, index, both);
    allot_params_free(both);
    return status;
}

static const allot_polygon *outline_of(void *town, int64_t index, int64_t *id)
{
    const allot_block *block = allot_blocks_get(((allot_io_town *)town)->blocks, index);
    *id = block->id;
    return &block->outline;
}

allot_status alt_io_apply_zones(allot_io_town *town)
{
    if (!town->zones && town->maps.count == 0) return ALLOT_OK;
    alt_io_targets blocks = {town->io, ALLOT_SCOPE_LOTS, "block",  allot_blocks_count(town->blocks),
                             town,     outline_of,       hand_down};
    town->zoned = ALT_ZEROED(&town->arena, const char *, blocks.count);
    ALT_NEED(town->zoned);
    return alt_io_apply_places(&blocks, town->maps.items, town->maps.count, town->zones);
}
