#include "project/plan.h"

#include "allot_plan.h"
#include "layout/saved.h"
#include "project/tables.h"

static allot_status add_entrances(allot_city *city, const allot_io_layer *layer, allot_site *site)
{
    for (int64_t i = 0; i < layer->features.count; i++)
        ALT_TRY(alt_io_add_part(site, layer, &layer->features.items[i],
                                (allot_site_part){.kind = ALLOT_SITE_ENTRANCE}));
    return allot_city_add_site(layer->io->context, city, site);
}

static allot_status restore_entrances(allot_io_source *source, allot_city *city)
{
    allot_io_read_options how = {sizeof how, alt_io_city_table_kinds[ALT_IO_ENTRANCES].name,
                                 .shapes = ALLOT_IO_POINT};
    // In any other town, a layer of that name is the user's.
    bool has_site =
        allot_city_params(city, ALLOT_SCOPE_PLAN) || alt_io_has_features(source, "allot_site");
    if (!has_site || !alt_io_has_features(source, how.layer)) return ALLOT_OK;
    allot_io_layer *layer;
    allot_site *site = NULL;
    ALT_TRY(allot_io_source_read(source, &how, &layer));
    allot_status status = allot_site_new(source->io->context, &site);
    if (status == ALLOT_OK) status = add_entrances(city, layer, site);
    allot_site_free(site);
    allot_io_layer_free(layer);
    return status;
}

allot_status alt_io_plan_restore(allot_io_source *source, allot_city *city)
{
    allot_context *context = source->io->context;
    allot_params *rules;
    ALT_TRY(allot_params_new(context, ALLOT_SCOPE_PLAN, &rules));
    allot_status status = alt_io_inherit_recorded(source, ALLOT_SCOPE_PLAN, rules);
    if (status == ALLOT_OK) status = allot_city_set_params(context, city, ALLOT_SCOPE_PLAN, rules);
    allot_params_free(rules);
    return status == ALLOT_OK ? restore_entrances(source, city) : status;
}
