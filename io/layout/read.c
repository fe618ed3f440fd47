// A site from the user's files, or from a layout that is to go on.
#include "layout/site.h"

#include "base/values.h"
#include "layout/moves.h"
#include "terrain/terrain.h"

#include <string.h>

static allot_status add_each(allot_io_site *s, const allot_io_layer *layer, allot_site_kind kind)
{
    for (int32_t i = 0; i < layer->features.count; i++) {
        const allot_io_feature *f = &layer->features.items[i];
        allot_site_part part = {.kind = kind, .whole = kind == ALLOT_SITE_PARK};
        int32_t count = f->outline.ring_ends[0] + 1;
        // A polygon, such as a river's, counts by its outline.
        if (kind == ALLOT_SITE_NO_STREET && layer->shape == ALLOT_IO_POLYGON) {
            allot_point *ring = ALT_NEW(&s->arena, allot_point, count);
            ALT_NEED(ring);
            for (int32_t k = 0; k < count; k++) ring[k] = f->outline.points[k % (count - 1)];
            part.shape = (allot_polygon){ring, &count, 1};
        }
        ALT_TRY(alt_io_add_part(s->site, layer, f, part));
    }
    return ALLOT_OK;
}

static allot_status add_file(allot_io_site *s, const char *path, const char *usual, uint32_t shapes,
                             allot_site_kind kind)
{
    if (!path) return ALLOT_OK;
    allot_io_read_options how = {sizeof how, .usual = usual, .shapes = shapes};
    allot_io_layer *layer;
    ALT_TRY(allot_io_read(s->io, path, &how, &layer));
    allot_status status = add_each(s, layer, kind);
    allot_io_layer_free(layer);
    return status;
}

// Widths and access are read as for any town.
static allot_status read_street_town(allot_io_site *s, allot_io_source *source,
                                     const char *layer_name, const char *width_field,
                                     allot_io_town **out)
{
    allot_context *context = s->io->context;
    allot_network *network;
    ALT_TRY(allot_network_new(context, &network));
    ALT_TRY(allot_io_town_of(s->io, network, NULL, out));
    allot_params **params = &(*out)->params[ALLOT_SCOPE_STREETS];
    ALT_TRY(allot_params_new(context, ALLOT_SCOPE_STREETS, params));
    ALT_TRY(allot_params_set(context, *params, "street_width",
                             allot_params_get(s->params, "street_width")));
    allot_io_read_options how = {sizeof how, layer_name, "streets", .shapes = ALLOT_IO_LINE};
    allot_io_layer *layer;
    ALT_TRY(allot_io_source_read(source, &how, &layer));
    ALT_TRY(alt_io_input_make(*out, layer, "street_id", &(*out)->street_input));
    allot_io_town_options options = {sizeof options, .width_field = width_field};
    return alt_io_add_streets(*out, &options);
}

// `level_field` is NULL if all are prescribed. A project's streets may be those of a whole town.
static allot_status add_streets(allot_io_site *s, int32_t which, const char *level_field,
                                bool of_project)
{
    allot_io_town *town = s->streets[which];
    int32_t field = level_field ? alt_io_absorb(&town->street_input, level_field) : -1;
    for (int32_t i = 0; i < town->street_origins.count; i++) {
        const allot_io_feature *line = town->street_origins.items[i].feature;
        const allot_street *street = allot_network_street(town->network, i);
        allot_value given = alt_io_value_of(line, field);
        int64_t level;
        if (!alt_io_value_integer(given, &level) || level < 0 || level > INT32_MAX) level = 0;
        // A project closes its blocks with such lines, where they have no street.
        if (of_project && street->width == 0 && street->flags & ALLOT_STREET_NO_ACCESS) continue;
        allot_site_part part = {.kind = ALLOT_SITE_STREET,
                                .shape = {street->points, &street->point_count, 1},
                                .width = street->width,
                                .flags = street->flags | (which == 1 ? ALLOT_STREET_EXISTING : 0U),
                                .level = (int32_t)level,
                                .id = (int64_t)ALT_IO_STREET_FILES * i + which + 1,
                                .nearby = of_project};
        ALT_TRY(alt_io_add_part(s->site, town->street_input.layer, line, part));
    }
    return ALLOT_OK;
}

static allot_status add_prescribed(allot_io_site *s, const allot_io_site_options *options)
{
    if (!options->streets) return ALLOT_OK;
    allot_io_source *source;
    const char *layer = NULL;
    ALT_TRY(alt_io_open_named(s->io, options->streets, &layer, &source));
    allot_status status = read_street_town(s, source, layer, options->width_field, &s->streets[1]);
    allot_io_source_free(source);
    return status == ALLOT_OK ? add_streets(s, 1, NULL, false) : status;
}

static allot_status add_earlier_streets(allot_io_site *s, allot_io_source *earlier, bool has_levels)
{
    const char *field = allot_io_source_record(earlier, ALT_IO_LEVEL_FIELD_KEY);
    bool of_project = allot_io_source_record(earlier, ALT_IO_USUAL_KEY) != NULL;
    if (!alt_io_has_features(earlier, "streets")) return ALLOT_OK;
    if (of_project)
        alt_io_notice(s->io,
                      "%s is a project, of which only the layout is read: what lies off its site, "
                      "and the fields of its parcels, are left out",
                      s->path);
    ALT_TRY(read_street_town(s, earlier, "streets", NULL, &s->streets[0]));
    return add_streets(s, 0, !has_levels ? NULL : field ? field : "level", of_project);
}

static allot_status take_saved(allot_io_site *s, allot_io_source *earlier,
                               alt_io_saved_layout *saved)
{
    bool has_plots = saved->plots != NULL;
    s->site = has_plots ? saved->plots : saved->site;
    s->origin = has_plots ? saved->site : NULL;
    s->corners = saved->corners;
    *saved = (alt_io_saved_layout){.params = saved->params};
    ALT_TRY(allot_params_inherit(s->io->context, s->params, saved->params));
    // The parcels are made from the plots, so work done on them would otherwise go unnoticed.
    if (has_plots && alt_io_parcels_differ(earlier))
        alt_io_notice(s->io,
                      "%s: its parcels have been edited, but a layout is read from the layers "
                      "plots and streets; edit those",
                      s->path);
    return add_earlier_streets(s, earlier, has_plots);
}

static allot_status read_saved(allot_io_site *s, allot_io_source *earlier, bool corners)
{
    alt_io_saved_layout saved = {0};
    allot_status status = alt_io_layout_read(earlier, corners, &saved);
    if (status == ALLOT_OK) status = take_saved(s, earlier, &saved);
    alt_io_saved_layout_free(&saved);
    return status;
}

static allot_status add_plan(allot_context *context, allot_site *site, const allot_plan *plan)
{
    const allot_plot *plot;
    for (int64_t i = 0; (plot = allot_plan_plot(plan, i)); i++) {
        allot_site_part part = {sizeof part,    ALLOT_SITE_PLOT,    plot->outline,
                                .id = plot->id, .park = plot->park, .lineage = plot->lineage};
        ALT_TRY(allot_site_add(context, site, &part));
    }
    for (int64_t i = 0; i < allot_plan_street_count(plan); i++) {
        allot_street street = *allot_plan_street(plan, i);
        street.id = 0;
        ALT_TRY(allot_site_add_street(context, site, &street, allot_plan_street_level(plan, i)));
    }
    for (int64_t i = 0; allot_plan_street_edit(plan, i); i++)
        ALT_TRY(allot_site_add(context, site, allot_plan_street_edit(plan, i)));
    allot_site_set_level(site, allot_plan_figures(plan)->levels);
    return ALLOT_OK;
}

static allot_status take_replay(allot_io_site *s, alt_io_replay *replay)
{
    allot_context *context = s->io->context;
    if (!replay->site)
        return alt_io_fail(s->io, ALLOT_BAD_FILE, "%s: the record of its layout is spoilt",
                           s->path);
    *(replay->layout ? &s->origin : &s->site) = replay->site;
    replay->site = NULL;
    ALT_TRY(allot_params_inherit(context, s->params, replay->params));
    if (!replay->layout) return ALLOT_OK;
    allot_plan *plan;
    ALT_TRY(allot_site_new(context, &s->site));
    ALT_TRY(allot_layout_plan(context, replay->layout, &plan));
    allot_status status = add_plan(context, s->site, plan);
    allot_plan_free(plan);
    return status;
}

static allot_status read_moves(allot_io_site *s, allot_io_source *earlier)
{
    alt_io_replay replay = {0};
    allot_status status = allot_io_resume_plane(s->io, earlier);
    // A log in local metres has no plane, and reading no layer would leave that unsaid.
    if (status == ALLOT_OK) status = alt_io_fix_empty_plane(earlier);
    if (status == ALLOT_OK) status = alt_io_replay_moves(earlier, &replay);
    if (status == ALLOT_OK) status = take_replay(s, &replay);
    alt_io_replay_free(&replay);
    return status;
}

static allot_status read_land(allot_io_site *s, allot_io_source *source,
                              const allot_io_site_options *options)
{
    const char *name = options->layer;
    if ((allot_io_source_is_layout(source) && (!name || strcmp(name, "plots") == 0)) ||
        (!name && alt_io_has_features(source, alt_io_layout_table_kinds[ALT_IO_SITE_AREAS].name)))
        return read_saved(s, source, !options->corners);
    if (!name && allot_io_source_record(source, ALT_IO_MOVES_KEY)) return read_moves(s, source);
    allot_io_read_options how = {sizeof how, name, "site",
                                 .shapes = ALLOT_IO_POLYGON | ALT_IO_LAND};
    allot_io_layer *land;
    ALT_TRY(allot_site_new(s->io->context, &s->site));
    ALT_TRY(allot_io_source_read(source, &how, &land));
    allot_status status = options->as_one ? alt_io_join_parcels(land) : ALLOT_OK;
    if (status == ALLOT_OK) status = alt_io_thin_outline(land);
    if (status == ALLOT_OK) status = add_each(s, land, ALLOT_SITE_LAND);
    allot_io_layer_free(land);
    return status;
}

static allot_status read_site(allot_io_site *s, allot_io_source *source,
                              const allot_io_site_options *options)
{
    allot_context *context = s->io->context;
    const uint32_t any = ALLOT_IO_LINE | ALLOT_IO_POLYGON;
    if (source) ALT_NEED(s->path = alt_arena_text(&s->arena, source->path));
    ALT_TRY(options->params ? allot_params_copy(context, options->params, &s->params)
                            : allot_params_new(context, ALLOT_SCOPE_LAYOUT, &s->params));
    ALT_TRY(source ? read_land(s, source, options) : allot_site_new(context, &s->site));
    ALT_TRY(add_prescribed(s, options));
    ALT_TRY(add_file(s, options->no_street, "no_street", any, ALLOT_SITE_NO_STREET));
    ALT_TRY(add_file(s, options->parks, "parks", ALLOT_IO_POLYGON | ALT_IO_LAND, ALLOT_SITE_PARK));
    ALT_TRY(add_file(s, options->entrances, "entrances", ALLOT_IO_POINT, ALLOT_SITE_ENTRANCE));
    if (!options->corners) return ALLOT_OK;
    allot_io_read_options how = {sizeof how, .usual = "corners", .shapes = any, .unchecked = true};
    ALT_TRY(allot_io_read(s->io, options->corners, &how, &s->corners));
    return add_each(s, s->corners, ALLOT_SITE_CORNERS);
}

static allot_status read_terrain(allot_io_site *s)
{
    alt_io_land land = ALT_IO_NO_LAND;
    if (!alt_io_has_terrain(s->io)) return ALLOT_OK;
    alt_io_land_add_site(&land, s->site);
    return alt_io_land_terrain(s->io, &land, &s->terrain);
}

allot_status alt_io_site_read(allot_io *io, const char *path, const allot_io_site_options *options,
                              allot_io_site **out)
{
    *out = NULL;
    allot_io_site_options own;
    (void)alt_read_sized(options, 0, &own, sizeof own);
    allot_io_source *source = NULL;
    if (path) ALT_TRY(alt_io_open_named(io, path, &own.layer, &source));
    allot_io_site *site = calloc(1, sizeof *site);
    if (site) site->io = io;
    alt_io_enter();
    allot_status status = site ? read_site(site, source, &own) : ALLOT_NO_MEMORY;
    if (status == ALLOT_OK && path) status = read_terrain(site);
    allot_io_source_free(source);
    if (status == ALLOT_OK) *out = site;
    else allot_io_site_free(site);
    return alt_io_leave(io, status);
}

allot_status allot_io_site_read(allot_io *io, const char *path,
                                const allot_io_site_options *options, allot_io_site **out)
{
    *out = NULL;
    return path ? alt_io_site_read(io, path, options, out)
                : alt_io_fail(io, ALLOT_BAD_ARGUMENT, "there is no file of land");
}

void allot_io_site_free(allot_io_site *site)
{
    if (!site) return;
    for (int32_t i = 0; i < ALT_IO_STREET_FILES; i++) allot_io_town_free(site->streets[i]);
    allot_io_layer_free(site->corners);
    allot_params_free(site->params);
    allot_site_free(site->site);
    allot_site_free(site->origin);
    alt_arena_free(&site->arena);
    free(site);
}

allot_status allot_io_site_layout(const allot_io_site *site, allot_layout **out)
{
    allot_status status = allot_layout_new(site->io->context, site->site, site->params, out);
    // The limits have been checked.
    if (status == ALLOT_OK) (void)allot_layout_set_terrain(site->io->context, *out, site->terrain);
    if (status != ALLOT_BAD_GEOMETRY && status != ALLOT_TOO_LARGE) return status;
    return alt_io_fail(site->io, status, "%s: %s", site->path,
                       allot_context_error(site->io->context));
}

allot_status allot_io_site_put(const allot_io_site *site, allot_city *city)
{
    if (site->terrain.ground)
        ALT_TRY(allot_city_set_terrain(site->io->context, city, site->terrain));
    return allot_city_set_site(site->io->context, city, site->site, site->params);
}
