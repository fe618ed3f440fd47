#include "plan/inputs.h"

#include "allot_plan.h"
#include "base/values.h"
#include "geometry/index.h"
#include "project/load.h"

// In metres, from a road's kerb to the box round the site. A file of roads may hold a whole town.
#define ROAD_REACH 30.0

static allot_status add_exclusions(alt_io_plan_inputs *in)
{
    const allot_io_layer *layer = in->exclusions;
    int32_t field = layer ? allot_io_layer_find(layer, "resource") : -1;
    for (int64_t i = 0; layer && i < layer->features.count; i++) {
        const allot_io_feature *land = &layer->features.items[i];
        char room[ALLOT_IO_NUMBER_ROOM];
        const char *resource = allot_io_value_text(alt_io_value_of(land, field), room);
        allot_site_part part = {.kind = ALLOT_SITE_EXCLUSION,
                                .resource = *resource ? resource : NULL};
        ALT_TRY(alt_io_add_part(in->site->site, layer, land, part));
    }
    return ALLOT_OK;
}

allot_status alt_io_plan_inputs_read(allot_io *io, const char *path,
                                     const allot_io_site_options *options,
                                     const alt_io_exclusion_options *exclude,
                                     alt_io_plan_inputs *out)
{
    ALT_TRY(alt_io_site_read(io, path, options, &out->site));
    alt_io_enter();
    bool any_context = false;
    allot_status status = alt_io_read_exclusions(io, exclude, &out->exclusions, &any_context);
    if (!any_context) alt_io_note_unused_context(io, exclude->context);
    if (status == ALLOT_OK) status = add_exclusions(out);
    return alt_io_leave(io, status);
}

void alt_io_plan_inputs_free(alt_io_plan_inputs *inputs)
{
    allot_io_site_free(inputs->site);
    allot_io_layer_free(inputs->exclusions);
}

typedef struct {
    alt_io_plan_inputs *in;
    allot_context *context;
    alt_io_loading loading; // Has the city.
    allot_site *land, *roads;
} putting;

static allot_status list_ids(putting *p, allot_layer layer, int64_t **ids, int64_t *count)
{
    *count = allot_city_count(p->loading.city, layer);
    ALT_NEED(*ids = ALT_NEW(&p->loading.arena, int64_t, *count + 1));
    (void)allot_city_find(p->loading.city, layer, NULL, *ids, *count);
    return ALLOT_OK;
}

static allot_status put_land(putting *p)
{
    // What there was to say of each part was said as it was read.
    void *user;
    allot_notice_fn notice = allot_context_notice(p->context, &user);
    allot_context_on_notice(p->context, NULL, NULL);
    allot_status status = ALLOT_OK;
    const allot_site_part *part;
    for (int64_t i = 0; status == ALLOT_OK && (part = allot_site_get(p->in->site->site, i)); i++)
        if (part->kind != ALLOT_SITE_STREET) status = allot_site_add(p->context, p->land, part);
    allot_context_on_notice(p->context, notice, user);
    return status == ALLOT_OK ? allot_city_add_site(p->context, p->loading.city, p->land) : status;
}

static bool comes_near(const allot_street *road, alt_extent site)
{
    for (int32_t i = 1; i < road->point_count; i++)
        if (alt_extent_meet(site, alt_extent_of(road->points[i - 1], road->points[i],
                                                road->width / 2 + ROAD_REACH)))
            return true;
    return false;
}

// `near` gets the index of each road that was added.
static allot_status add_near_roads(putting *p, const allot_io_town *town, alt_ints *near)
{
    int64_t *ids, count;
    ALT_TRY(list_ids(p, ALLOT_LAYER_BOUNDARIES, &ids, &count));
    alt_extent site = ALT_NO_EXTENT;
    for (int64_t i = 0; i < count; i++) {
        const allot_city_land *land =
            allot_city_get_land(p->loading.city, ALLOT_LAYER_BOUNDARIES, ids[i]);
        site = alt_extent_join(site, alt_polygon_extent(&land->outline));
    }
    for (int32_t i = 0; i < town->street_origins.count; i++) {
        const allot_street *road = allot_network_street(town->network, i);
        if (count > 0 && !comes_near(road, site)) continue;
        ALT_TRY(allot_site_add_street(p->context, p->roads, road, 0));
        ALT_NEED(ALT_PUSH(&p->loading.arena, *near, i));
    }
    const char *path = town->street_input.layer->path;
    int32_t far = town->street_origins.count - near->count;
    if (near->count == 0)
        return alt_io_fail(town->io, ALLOT_BAD_FILE, "%s: none of its streets comes near the site",
                           path);
    if (far > 0 && !p->in->noted)
        alt_io_notice(town->io, "%s: %d of its streets %s far from the site and left out", path,
                      far, far > 1 ? "are" : "is");
    return ALLOT_OK;
}

static allot_status drop_old_roads(putting *p)
{
    int64_t *ids, count, dropped = 0;
    ALT_TRY(list_ids(p, ALLOT_LAYER_STREETS, &ids, &count));
    for (int64_t i = 0; i < count; i++) {
        const allot_city_street *street = allot_city_get_street(p->loading.city, ids[i]);
        if (!street || !(street->line->flags & ALLOT_STREET_EXISTING)) continue;
        ALT_TRY(allot_city_delete_street(p->context, p->loading.city, ids[i]));
        dropped++;
    }
    if (dropped > 0 && !p->in->noted)
        alt_io_notice(p->loading.io, "the roads of --streets replace those that the plan had");
    return ALLOT_OK;
}

static allot_status put_roads(putting *p, const allot_io_town *town)
{
    alt_io_loading *l = &p->loading;
    alt_ints near = {0};
    ALT_TRY(add_near_roads(p, town, &near));
    ALT_TRY(drop_old_roads(p));
    int64_t first = allot_city_last_id(l->city, ALLOT_LAYER_STREETS) + 1;
    ALT_TRY(allot_city_add_site(p->context, l->city, p->roads));
    const alt_io_input *input = &town->street_input;
    int32_t *fields;
    ALT_TRY(alt_io_adopt_fields(l, ALLOT_LAYER_STREETS, input->layer, input->absorbed, &fields));
    for (int32_t i = 0; i < near.count; i++)
        ALT_TRY(alt_io_adopt_values(l, ALLOT_LAYER_STREETS, first + i, input->layer,
                                    town->street_origins.items[near.items[i]].feature, fields));
    return ALLOT_OK;
}

static allot_status put(putting *p)
{
    const allot_io_site *site = p->in->site;
    ALT_TRY(allot_site_new(p->context, &p->land));
    ALT_TRY(allot_site_new(p->context, &p->roads));
    if (site->terrain.ground)
        ALT_TRY(allot_city_set_terrain(p->context, p->loading.city, site->terrain));
    ALT_TRY(put_land(p));
    return site->streets[1] ? put_roads(p, site->streets[1]) : ALLOT_OK;
}

allot_status alt_io_plan_inputs_put(alt_io_plan_inputs *inputs, allot_city *city)
{
    allot_io *io = inputs->site->io;
    putting p = {inputs, io->context, .loading = {.io = io, .city = city}};
    allot_status status = put(&p);
    inputs->noted = true;
    allot_site_free(p.land);
    allot_site_free(p.roads);
    alt_io_loading_free(&p.loading);
    return status;
}
