#include "base/values.h"
#include "layout/site.h"

#include <cpl_string.h>
#include <inttypes.h>
#include <math.h>

const char *alt_io_layout_key(const char *name)
{
    return CPLSPrintf("layout.%s", name);
}

bool allot_io_source_is_layout(const allot_io_source *source)
{
    return allot_io_source_record(source, ALT_IO_LEVEL_KEY) &&
           allot_io_source_has_layer(source, "plots");
}

static double recorded_number(const allot_io_source *source, const char *key)
{
    const char *text = allot_io_source_record(source, key);
    double number;
    return text && allot_io_read_number(text, &number) ? number : 0;
}

static allot_status read_settings(allot_io_site *s, const allot_io_source *earlier,
                                  allot_params *out)
{
    allot_context *context = s->io->context;
    for (int32_t i = 0; i < allot_param_count(ALLOT_SCOPE_LAYOUT); i++) {
        const char *name = allot_param_at(ALLOT_SCOPE_LAYOUT, i)->name;
        allot_status status = allot_params_set(
            context, out, name, allot_io_source_record(earlier, alt_io_layout_key(name)));
        if (status == ALLOT_BAD_OPTION)
            return alt_io_fail(s->io, ALLOT_BAD_FILE, "%s: in its settings, %s", s->path,
                               allot_context_error(context));
        ALT_TRY(status);
    }
    return ALLOT_OK;
}

static allot_status inherit_settings(allot_io_site *s, const allot_io_source *earlier)
{
    allot_context *context = s->io->context;
    allot_params *recorded;
    ALT_TRY(allot_params_new(context, ALLOT_SCOPE_LAYOUT, &recorded));
    allot_status status = read_settings(s, earlier, recorded);
    if (status == ALLOT_OK) status = allot_params_inherit(context, s->params, recorded);
    allot_params_free(recorded);
    ALT_TRY(status);
    // What there is of the boundary street is among the file's streets.
    return allot_params_set(context, s->params, "boundary", "none");
}

static allot_status blame(const allot_io_layer *layer, const allot_io_feature *feature,
                          allot_status status)
{
    if (status == ALLOT_OK || status == ALLOT_NO_MEMORY) return status;
    return alt_io_fail(layer->io, status, "%s: %s %" PRId64 ": %s", layer->path,
                       alt_io_feature_word(layer), feature->id,
                       allot_context_error(layer->io->context));
}

typedef allot_status (*adder)(allot_io_site *s, const allot_io_layer *layer,
                              const allot_io_feature *feature);

static allot_status add_land(allot_io_site *s, const allot_io_layer *layer,
                             const allot_io_feature *f)
{
    (void)layer;
    return allot_site_add_land(s->io->context, s->site, &f->outline);
}

static allot_status add_park(allot_io_site *s, const allot_io_layer *layer,
                             const allot_io_feature *f)
{
    (void)layer;
    return allot_site_add_park(s->io->context, s->site, &f->outline);
}

static allot_status add_plot(allot_io_site *s, const allot_io_layer *layer,
                             const allot_io_feature *f)
{
    allot_value park = alt_io_value_of(f, allot_io_layer_find(layer, "park"));
    ALT_TRY(add_land(s, layer, f));
    return alt_io_value_is_blank(park) || alt_io_value_is_no(park) ? ALLOT_OK
                                                                   : add_park(s, layer, f);
}

// A polygon, such as a river's, counts by its outline.
static allot_status add_no_street(allot_io_site *s, const allot_io_layer *layer,
                                  const allot_io_feature *f)
{
    int32_t count = f->outline.ring_ends[0];
    allot_point *line = ALT_ZEROED(&s->arena, allot_point, count + 1);
    ALT_NEED(line);
    for (int32_t i = 0; i <= count; i++) line[i] = f->outline.points[i % count];
    return allot_site_add_no_street(s->io->context, s->site, line,
                                    count + (layer->shape == ALLOT_IO_POLYGON));
}

static allot_status add_corners(allot_io_site *s, const allot_io_layer *layer,
                                const allot_io_feature *f)
{
    (void)layer;
    for (int32_t i = 0; i < f->outline.ring_ends[0]; i++)
        ALT_TRY(allot_site_add_corner(s->io->context, s->site, f->outline.points[i]));
    return ALLOT_OK;
}

static allot_status add_each(allot_io_site *s, const allot_io_layer *layer, adder add)
{
    for (int64_t i = 0; layer && i < layer->features.count; i++)
        ALT_TRY(blame(layer, &layer->features.items[i], add(s, layer, &layer->features.items[i])));
    return ALLOT_OK;
}

static allot_status add_file(allot_io_site *s, const char *path, const char *usual, uint32_t shapes,
                             adder add)
{
    if (!path) return ALLOT_OK;
    allot_io_read_options how = {sizeof how, .usual = usual, .shapes = shapes};
    allot_io_layer *layer;
    ALT_TRY(allot_io_read(s->io, path, &how, &layer));
    allot_status status = add_each(s, layer, add);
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

static allot_status add_streets(allot_io_site *s, int32_t which, bool has_levels)
{
    allot_io_town *town = s->streets[which];
    int32_t level_field = has_levels ? alt_io_absorb(&town->street_input, "level") : -1;
    for (int64_t i = 0; i < town->street_origins.count; i++) {
        const allot_io_feature *line = town->street_origins.items[i].feature;
        allot_street street = *allot_network_street(town->network, i);
        street.id = ALT_IO_STREET_FILES * i + which + 1;
        int64_t level;
        if (!alt_io_value_integer(alt_io_value_of(line, level_field), &level) || level < 0 ||
            level > INT32_MAX)
            level = 0;
        ALT_TRY(blame(town->street_input.layer, line,
                      allot_site_add_street(s->io->context, s->site, &street, (int32_t)level)));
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
    return status == ALLOT_OK ? add_streets(s, 1, false) : status;
}

// The parcels are made from the plots, so work done on them would otherwise go unnoticed.
static void note_edited_parcels(allot_io_site *s, allot_io_source *earlier)
{
    OGRLayerH parcels = GDALDatasetGetLayerByName(earlier->dataset, "parcels");
    if (parcels && (double)OGR_L_GetFeatureCount(parcels, TRUE) !=
                       recorded_number(earlier, ALT_IO_PARCELS_KEY))
        alt_io_notice(s->io,
                      "%s: its parcels have been edited, but a layout is read from the layers "
                      "plots and streets; edit those",
                      s->path);
}

static allot_status read_earlier(allot_io_site *s, allot_io_source *earlier)
{
    ALT_TRY(inherit_settings(s, earlier));
    allot_site_set_level(s->site,
                         (int32_t)fmax(0, fmin(recorded_number(earlier, ALT_IO_LEVEL_KEY), 1e6)));
    note_edited_parcels(s, earlier);
    if (!alt_io_has_features(earlier, "streets")) return ALLOT_OK;
    ALT_TRY(read_street_town(s, earlier, "streets", NULL, &s->streets[0]));
    return add_streets(s, 0, true);
}

static allot_status read_site(allot_io_site *s, allot_io_source *source,
                              const allot_io_site_options *options)
{
    allot_context *context = s->io->context;
    const uint32_t any = ALLOT_IO_LINE | ALLOT_IO_POLYGON;
    ALT_NEED(s->path = alt_arena_text(&s->arena, source->path));
    ALT_TRY(allot_site_new(context, &s->site));
    ALT_TRY(options->params ? allot_params_copy(context, options->params, &s->params)
                            : allot_params_new(context, ALLOT_SCOPE_LAYOUT, &s->params));
    bool goes_on = allot_io_source_is_layout(source) &&
                   (!options->layer || strcmp(options->layer, "plots") == 0);
    allot_io_read_options how = {sizeof how, options->layer, goes_on ? "plots" : "site",
                                 .shapes = ALLOT_IO_POLYGON};
    allot_io_layer *land;
    ALT_TRY(allot_io_source_read(source, &how, &land));
    allot_status status = add_each(s, land, goes_on ? add_plot : add_land);
    allot_io_layer_free(land);
    ALT_TRY(status);
    if (goes_on) ALT_TRY(read_earlier(s, source));
    ALT_TRY(add_prescribed(s, options));
    ALT_TRY(add_file(s, options->no_street, "no_street", any, add_no_street));
    ALT_TRY(add_file(s, options->parks, "parks", ALLOT_IO_POLYGON, add_park));
    how = (allot_io_read_options){sizeof how, .usual = "corners", .shapes = any, .unchecked = true};
    if (options->corners) ALT_TRY(allot_io_read(s->io, options->corners, &how, &s->corners));
    else if (goes_on && alt_io_has_features(source, "corners"))
        ALT_TRY(allot_io_source_read(source, &how, &s->corners));
    return add_each(s, s->corners, add_corners);
}

allot_status allot_io_site_read(allot_io *io, const char *path,
                                const allot_io_site_options *options, allot_io_site **out)
{
    *out = NULL;
    allot_io_site_options own;
    (void)alt_read_sized(options, 0, &own, sizeof own);
    allot_io_source *source;
    ALT_TRY(alt_io_open_named(io, path, &own.layer, &source));
    allot_io_site *site = calloc(1, sizeof *site);
    if (site) site->io = io;
    alt_io_enter();
    allot_status status = site ? read_site(site, source, &own) : ALLOT_NO_MEMORY;
    allot_io_source_free(source);
    if (status == ALLOT_OK) *out = site;
    else allot_io_site_free(site);
    return alt_io_leave(io, status);
}

void allot_io_site_free(allot_io_site *site)
{
    if (!site) return;
    for (int32_t i = 0; i < ALT_IO_STREET_FILES; i++) allot_io_town_free(site->streets[i]);
    allot_io_layer_free(site->corners);
    allot_params_free(site->params);
    allot_site_free(site->site);
    alt_arena_free(&site->arena);
    free(site);
}

allot_status allot_io_site_layout(const allot_io_site *site, allot_layout **out)
{
    allot_status status = allot_layout_new(site->io->context, site->site, site->params, out);
    if (status != ALLOT_BAD_GEOMETRY && status != ALLOT_TOO_LARGE) return status;
    return alt_io_fail(site->io, status, "%s: %s", site->path,
                       allot_context_error(site->io->context));
}
