// The calls on a city's site and layout.
#include "city/layout.h"

#include "base/units.h"
#include "city/edit_blocks.h"
#include "city/kept.h"
#include "params/streets.h"

#define KIND(name) (1U << ALLOT_SITE_##name)
#define GIVEN_KINDS                                                                                \
    (KIND(LAND) | KIND(PARK) | KIND(STREET) | KIND(NO_STREET) | KIND(CORNERS) | KIND(ENTRANCE))
#define SAVED_KINDS (KIND(PLOT) | KIND(REMOVED_STREET) | KIND(ADDED_STREET))

const allot_site *allot_city_site(const allot_city *city)
{
    const alt_layout_record *record = alt_city_layout(city, ALT_SITE_RECORD);
    return record ? record->site : NULL;
}

bool allot_city_has_layout(const allot_city *city)
{
    return alt_city_layout(city, ALT_LAID_RECORD) != NULL;
}

int64_t allot_city_layout_revision(const allot_city *city)
{
    for (int64_t which = ALT_EDITED_RECORD; which >= ALT_SITE_RECORD; which--)
        if (alt_city_layout(city, which)) return alt_city_layout(city, which)->revision;
    return 0;
}

const char *allot_city_level_field(const allot_city *city)
{
    const alt_layout_record *laid = alt_city_layout(city, ALT_LAID_RECORD);
    int32_t count;
    return laid ? allot_city_fields(city, ALLOT_LAYER_STREETS, &count)[laid->level_field].name
                : NULL;
}

static allot_status need_site(allot_city *city)
{
    if (allot_city_site(city)) return ALLOT_OK;
    return alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT, "there is no site to lay out");
}

// ---- Reading

// Adds the parcels, grown out to the centre lines. A piece that a new street has cut off has the
// lineage of the plot that was there.
static allot_status add_present_plots(allot_city *city, const alt_layout_record *laid,
                                      allot_site *site)
{
    alt_arena *scratch = &city->worker.scratch;
    alt_records blocks;
    alt_plot_shapes shapes;
    ALT_TRY(alt_layout_blocks(city, laid, &blocks));
    ALT_TRY(alt_city_plots(city, &blocks, &shapes));
    for (int32_t i = 0; i < shapes.count; i++) {
        allot_site_part part = {sizeof part, ALLOT_SITE_PLOT, .shape = shapes.items[i].outline};
        const allot_plot *plot = alt_id_map_get(&laid->plots, shapes.items[i].parcel);
        if (plot) part.id = plot->id;
        alt_vec inside;
        if (!plot) ALT_TRY(alt_polygon_inside(scratch, &part.shape, &inside));
        if (!plot) ALT_TRY(alt_layout_land_plot(&laid->land, scratch, inside, false, &plot));
        part.park = plot && plot->park;
        part.lineage = plot ? plot->lineage : NULL;
        ALT_TRY(allot_site_add(city->context, site, &part));
    }
    const allot_plan *plan = laid->land.plan;
    for (int32_t i = 0; i < plan->street_edits.count; i++)
        ALT_TRY(allot_site_add(city->context, site, &plan->street_edits.items[i]));
    site->level = plan->figures.levels;
    site->verbatim = true;
    return alt_site_add_all(city->context, site, allot_city_site(city), KIND(CORNERS));
}

static allot_status get_layout(allot_city *city, allot_layout **out)
{
    const alt_layout_record *laid = alt_city_layout(city, ALT_LAID_RECORD);
    ALT_TRY(need_site(city));
    if (laid && !alt_city_layout(city, ALT_EDITED_RECORD))
        return allot_layout_copy(city->context, laid->layout, out);
    allot_site *site;
    ALT_TRY(allot_site_new(city->context, &site));
    allot_status status =
        laid ? add_present_plots(city, laid, site)
             : alt_site_add_all(city->context, site, allot_city_site(city), GIVEN_KINDS);
    if (status == ALLOT_OK)
        status = alt_site_add_city_streets(city, laid ? laid->level_field : -1, site);
    if (status == ALLOT_OK)
        status = allot_layout_new(city->context, site, allot_city_site_params(city), out);
    allot_site_free(site);
    return status;
}

allot_status allot_city_get_layout(allot_context *context, const allot_city *city,
                                   allot_layout **out)
{
    *out = NULL;
    allot_city reader = alt_city_reader(context, city);
    allot_status status = get_layout(&reader, out);
    // The city has checked it.
    if (status == ALLOT_OK) (void)allot_layout_set_terrain(context, *out, allot_city_terrain(city));
    alt_worker_free(&reader.worker);
    return alt_finish(context, status);
}

static allot_status find_parcel(allot_city *city, const allot_plot *plot, int64_t *id)
{
    alt_extent box = alt_polygon_extent(&plot->outline);
    alt_records blocks;
    ALT_TRY(alt_city_list(city, ALLOT_LAYER_BLOCKS, &box, &blocks));
    double most = 0;
    for (int32_t b = 0; b < blocks.count; b++) {
        const alt_block *block = blocks.items[b];
        for (int32_t i = 0; i < block->count; i++) {
            const allot_parcel *parcel = &block->parcels[i].parcel;
            alt_vec inside;
            if (parcel->area <= most || !alt_extent_holds(box, block->parcels[i].shown.centre))
                continue;
            ALT_TRY(alt_polygon_inside(&city->worker.scratch, &parcel->outline, &inside));
            if (!alt_polygon_contains(&plot->outline, inside)) continue;
            most = parcel->area;
            *id = parcel->id;
        }
    }
    return ALLOT_OK;
}

allot_status allot_city_plot_parcel(allot_context *context, const allot_city *city,
                                    const allot_plot *plot, int64_t *parcel)
{
    *parcel = 0;
    allot_city reader = alt_city_reader(context, city);
    allot_status status = find_parcel(&reader, plot, parcel);
    alt_worker_free(&reader.worker);
    return alt_finish(context, status);
}

// ---- Editing. A record is stored first and filled in afterwards, so the journal frees it whatever
// goes wrong.

static allot_status put_record(allot_city *city, int64_t which, alt_layout_record **out)
{
    // Those after it rest on the one that it replaces.
    for (int64_t later = which + 1; later <= ALT_EDITED_RECORD; later++)
        ALT_TRY(alt_city_remove(city, ALT_LAYOUT, later));
    *out = alt_layout_record_make(city, which);
    return alt_city_put(city, ALT_LAYOUT, *out);
}

// With `has_site`, the record gets a site that has the parts of `site`, which may be NULL.
static allot_status put_site(allot_city *city, bool has_site, const allot_site *site,
                             const allot_params *params)
{
    allot_context *context = city->context;
    ALT_TRY(alt_params_expect(&context->error, params, ALLOT_SCOPE_LAYOUT));
    ALT_TRY(allot_params_check(context, params));
    alt_layout_record *record;
    ALT_TRY(put_record(city, ALT_SITE_RECORD, &record));
    ALT_TRY(params ? allot_params_copy(context, params, &record->params)
                   : allot_params_new(context, ALLOT_SCOPE_LAYOUT, &record->params));
    if (!has_site) return ALLOT_OK;
    ALT_TRY(allot_site_new(context, &record->site));
    return alt_site_add_all(context, record->site, site, GIVEN_KINDS);
}

// The land that the layout covers now, or NULL. Free `own->plan`.
static allot_status present_land(allot_city *city, alt_layout_land *own,
                                 const alt_layout_land **out)
{
    const alt_layout_record *laid = alt_city_layout(city, ALT_LAID_RECORD);
    *out = laid ? &laid->land : NULL;
    if (!alt_city_layout(city, ALT_EDITED_RECORD)) return ALLOT_OK;
    allot_layout *layout = NULL;
    allot_status status = get_layout(city, &layout);
    if (status == ALLOT_OK) status = alt_layout_land_make(city->context, layout, own);
    allot_layout_free(layout);
    if (status == ALLOT_OK) *out = own;
    // A layout that edits have spoilt can still be replaced, as far as its land was known.
    return status == ALLOT_NO_MEMORY || status == ALLOT_CANCELLED ? status : ALLOT_OK;
}

static allot_status let_blocks_go(allot_city *city, const alt_layout_record *laid)
{
    alt_records blocks;
    ALT_TRY(alt_layout_blocks(city, laid, &blocks));
    for (int32_t i = 0; i < blocks.count; i++)
        ALT_TRY(alt_block_keep(city, blocks.items[i], false));
    return ALLOT_OK;
}

static allot_status set_site(allot_city *city, const allot_site *site, const allot_params *params,
                             alt_layout_land *own)
{
    if (site && (site->has_plots || !site->has_land))
        return alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT,
                        site->has_plots
                            ? "this is a layout already, and no bare site; open it as a town"
                            : "the site has no land");
    const alt_layout_record *laid = alt_city_layout(city, ALT_LAID_RECORD);
    const alt_layout_land *before;
    ALT_TRY(present_land(city, own, &before));
    // Where the town encloses the land, it is divided as the rest of the town is.
    if (laid) ALT_TRY(let_blocks_go(city, laid));
    if (laid) ALT_TRY(alt_layout_swap_streets(city, laid->level_field, before, NULL));
    return site || allot_city_site(city) ? put_site(city, site != NULL, site, params) : ALLOT_OK;
}

allot_status allot_city_set_site(allot_context *context, allot_city *city, const allot_site *site,
                                 const allot_params *params)
{
    int32_t begun = alt_edit_begin(context, city);
    alt_layout_land own = {0};
    allot_status status = set_site(city, site, params, &own);
    allot_plan_free(own.plan);
    return alt_edit_end(city, begun, status);
}

// A city has one radius for all its dead ends, and the layout's parcels leave room for its own.
static allot_status take_turning_radius(allot_city *city, double radius)
{
    const allot_params *old = allot_city_params(city, ALLOT_SCOPE_STREETS);
    if (radius == 0 || radius == alt_street_settings_of(old).turning_radius) return ALLOT_OK;
    if (allot_city_count(city, ALLOT_LAYER_STREETS) > 0)
        alt_notice(city->context, "the layout's turning_radius of %s now holds for the whole town",
                   ALT_SHOWN(city->context, radius, "m"));
    allot_params *params;
    ALT_TRY(old ? allot_params_copy(city->context, old, &params)
                : allot_params_new(city->context, ALLOT_SCOPE_STREETS, &params));
    allot_status status = allot_params_set_number(city->context, params, "turning_radius", radius);
    if (status == ALLOT_OK) status = alt_settings_put(city, ALLOT_SCOPE_STREETS, params);
    allot_params_free(params);
    return status;
}

static allot_status set_layout(allot_city *city, const allot_layout *layout, alt_layout_land *own)
{
    ALT_TRY(need_site(city));
    const alt_layout_record *old = alt_city_layout(city, ALT_LAID_RECORD);
    const alt_layout_land *before;
    ALT_TRY(present_land(city, own, &before));
    alt_layout_record *laid;
    ALT_TRY(put_record(city, ALT_LAID_RECORD, &laid));
    ALT_TRY(allot_layout_copy(city->context, layout, &laid->layout));
    ALT_TRY(alt_layout_land_make(city->context, layout, &laid->land));
    if (old) laid->level_field = old->level_field;
    else ALT_TRY(alt_layout_choose_field(city, &laid->land, &laid->level_field));
    ALT_TRY(take_turning_radius(city, layout->state->settings.turning_radius));
    ALT_TRY(alt_layout_swap_streets(city, laid->level_field, before, &laid->land));
    const allot_plan *plan = laid->land.plan;
    ALT_TRY(alt_city_lay(city, plan->blocks, (const allot_parcels *const *)plan->parcels.items));
    laid->laid_at = city->open->count;
    return ALLOT_OK;
}

allot_status allot_city_set_layout(allot_context *context, allot_city *city,
                                   const allot_layout *layout)
{
    int32_t begun = alt_edit_begin(context, city);
    alt_layout_land own = {0};
    allot_status status = set_layout(city, layout, &own);
    allot_plan_free(own.plan);
    return alt_edit_end(city, begun, status);
}

static allot_status end_layout(allot_city *city, bool recut)
{
    ALT_TRY(need_site(city));
    const alt_layout_record *laid = alt_city_layout(city, ALT_LAID_RECORD);
    if (recut && (!laid || laid->laid_at >= 0))
        return alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT,
                        laid ? "a layout cannot be set and recut in one batch"
                             : "there is no layout yet");
    if (recut) ALT_TRY(let_blocks_go(city, laid));
    return alt_layout_end(city);
}

allot_status allot_city_end_layout(allot_context *context, allot_city *city, bool recut)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, end_layout(city, recut));
}

// ---- Restoring

// A GIS may have made the field's integers longer.
static allot_status find_level_field(allot_city *city, const char *name, int32_t *index)
{
    int32_t count;
    const allot_field *fields = allot_city_fields(city, ALLOT_LAYER_STREETS, &count);
    allot_field field = {name, ALLOT_TYPE_INTEGER32};
    for (int32_t i = 0; i < count; i++)
        if (fields[i].type == ALLOT_TYPE_INTEGER &&
            alt_same_word(alt_span_of(name), fields[i].name))
            field = fields[i];
    return allot_city_add_field(city->context, city, ALLOT_LAYER_STREETS, field, index);
}

// `site` is empty, and serves to put the plots and the streets together.
static allot_status restore_plots(allot_city *city, const allot_saved_layout *saved,
                                  allot_site *site)
{
    allot_context *context = city->context;
    alt_layout_record *laid, *given = alt_city_layout(city, ALT_SITE_RECORD);
    ALT_TRY(put_record(city, ALT_LAID_RECORD, &laid));
    ALT_TRY(find_level_field(city, saved->level_field ? saved->level_field : "level",
                             &laid->level_field));
    ALT_TRY(alt_site_add_all(context, site, saved->plots, SAVED_KINDS | KIND(CORNERS)));
    ALT_TRY(alt_site_add_city_streets(city, laid->level_field, site));
    site->level = saved->plots->level;
    site->verbatim = true;
    ALT_TRY(allot_layout_new(context, site, given->params, &laid->layout));
    alt_layout *state = laid->layout->state;
    state->finished = saved->finished;
    state->energy_before = saved->energy_before;
    state->energy_after = saved->energy_after;
    ALT_TRY(alt_layout_land_make(context, laid->layout, &laid->land));
    laid->laid_at = city->open->count;
    alt_records blocks;
    ALT_TRY(alt_layout_blocks(city, laid, &blocks));
    if (blocks.count == 0)
        return alt_fail(&context->error, ALLOT_BAD_GEOMETRY, "no kept parcels lie on its plots");
    if (saved->site) return ALLOT_OK;
    ALT_TRY(alt_layout_origin(context, state, laid->land.plan, given->site));
    return alt_site_add_all(context, given->site, saved->plots, KIND(CORNERS));
}

static allot_status restore_layout(allot_city *city, const allot_saved_layout *given)
{
    allot_saved_layout saved;
    if (!alt_read_sized(given, ALT_SIZE_THROUGH(allot_saved_layout, energy_after), &saved,
                        sizeof saved))
        return alt_fail(&city->context->error, ALLOT_BAD_ARGUMENT,
                        "the saved layout's size is not set");
    ALT_TRY(put_site(city, saved.site || saved.plots, saved.site, saved.params));
    if (!saved.plots) return ALLOT_OK;
    allot_site *site;
    ALT_TRY(allot_site_new(city->context, &site));
    allot_status status = restore_plots(city, &saved, site);
    allot_site_free(site);
    return status;
}

allot_status allot_city_restore_layout(allot_context *context, allot_city *city,
                                       const allot_saved_layout *saved)
{
    int32_t begun = alt_edit_begin(context, city);
    return alt_edit_end(city, begun, restore_layout(city, saved));
}
