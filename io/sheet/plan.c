#include "sheet/plan.h"

#include "base/values.h"
#include "town/town.h"

#include <cpl_conv.h>

#define USUAL_SIDE_YARD 1.5 // Metres, as the help of `setback_side` has it.

static const struct {
    const char *param, *word;
} yards[] = {{"setback_front", "front"},
             {"setback_side", "side"},
             {"setback_rear", "rear"},
             {"setback_flank", "side street"},
             {"setback_back", "rear street"}};

allot_status alt_io_plan_read(allot_io *io, const char *path, const allot_io_map_options *options,
                              alt_io_plan *out)
{
    out->io = io;
    out->path = path;
    ALT_TRY(alt_io_scene_read(io, path, options, &out->scene));
    // Features in memory are lent under names that have no ending.
    if (strchr(path, '.')) {
        char *name = alt_arena_text(&out->scene.arena, CPLGetBasename(path));
        ALT_NEED(out->name = name);
        alt_io_make_printable(name);
    }
    return alt_io_usual_lot_width(&out->scene, &out->lot_width);
}

// ---- Setbacks

static bool sets_a_yard(const allot_params *params)
{
    for (int32_t i = 0; i < ALT_COUNT(yards); i++)
        if (allot_params_get(params, yards[i].param)) return true;
    return false;
}

static bool has_yard_field(const alt_io_scene *s)
{
    for (int32_t i = 0; i < ALT_COUNT(yards); i++)
        if (alt_io_field_of(s->land, yards[i].param) >= 0) return true;
    return alt_io_field_of(s->blocks, yards[0].param) >= 0;
}

static allot_status describe_setbacks(alt_io_plan *plan, const allot_params *params)
{
    alt_arena *arena = &plan->drawing.arena;
    const char *text = "Setbacks:";
    for (int32_t i = 0; text && i < ALT_COUNT(yards); i++) {
        const char *usual = allot_param_find(ALLOT_SCOPE_MASSING, yards[i].param)->default_value;
        char room[ALLOT_UNITS_ROOM];
        double metres;
        if (allot_params_get_number(params, yards[i].param, &metres) ||
            (usual && allot_io_read_number(usual, &metres)))
            text = alt_arena_print(arena, "%s%s %s %s", text, i ? "," : "", yards[i].word,
                                   allot_units_text(plan->drawing.units, metres, "m", room));
        else if (strcmp(yards[i].word, "side") == 0)
            text =
                alt_arena_print(arena, "%s, side %s (none on narrow lots)", text,
                                allot_units_text(plan->drawing.units, USUAL_SIDE_YARD, "m", room));
    }
    ALT_NEED(text);
    const char *rest = has_yard_field(&plan->scene) ? ", except where a lot has its own."
                       : sets_a_yard(params)        ? "."
                                                    : ". They are assumed, and come from no code.";
    ALT_NEED(plan->setbacks = alt_arena_print(arena, "%s%s", text, rest));
    return ALLOT_OK;
}

// Those that were given, over those that the file was made with.
static allot_status settle_setbacks(const alt_io_plan *plan, const allot_params *given,
                                    allot_params **out)
{
    allot_io *io = plan->io;
    ALT_TRY(given ? allot_params_copy(io->context, given, out)
                  : allot_params_new(io->context, ALLOT_SCOPE_MASSING, out));
    ALT_TRY(allot_params_set(io->context, *out, "trees", "0"));
    allot_io_source *source;
    const char *layer = NULL;
    ALT_TRY(alt_io_open_named(io, plan->path, &layer, &source));
    allot_status status = alt_io_inherit_recorded(source, ALLOT_SCOPE_MASSING, *out);
    allot_io_source_free(source);
    return status;
}

static allot_status draw_setbacks(alt_io_plan *plan, const allot_io_map_options *options,
                                  const allot_params *params, bool whole)
{
    allot_io *io = plan->io;
    bool assumed = !sets_a_yard(params) && !has_yard_field(&plan->scene);
    // Other people's parcels get none that they did not ask for.
    if (assumed && alt_io_field_of(plan->scene.land, "edge_roles") < 0) return ALLOT_OK;
    allot_io_estate_options how = {sizeof how, options->layer, .streets = options->streets};
    allot_io_estate *estate;
    ALT_TRY(allot_io_estate_read(io, plan->path, &how, &estate));
    allot_status status =
        alt_io_draw_setbacks(&plan->drawing, allot_io_estate_lots(estate), params, whole);
    allot_io_estate_free(estate);
    ALT_TRY(status);
    if (!plan->drawing.has[ALT_IO_SETBACKS]) return ALLOT_OK;
    if (assumed)
        alt_io_notice(io,
                      "the setback lines of %s are the default ones; --setback-front, "
                      "--setback-side and --setback-rear set them",
                      plan->path);
    return describe_setbacks(plan, params);
}

static allot_status add_setbacks(alt_io_plan *plan, const allot_io_map_options *options,
                                 bool for_cad)
{
    bool asked = sets_a_yard(options->setbacks);
    double width = plan->drawing.usual_width;
    if (!asked && !options->labels && !for_cad) return ALLOT_OK;
    if (!plan->scene.has_parcels || (!for_cad && width < ALT_IO_ROOM_FOR_SETBACKS)) {
        if (asked)
            alt_io_notice_code(
                plan->io, ALLOT_NOTE_NOT_USED,
                "%s has no lots with room for setback lines; --scale and --sheet give more",
                plan->path);
        return ALLOT_OK;
    }
    allot_params *params = NULL;
    allot_status status = settle_setbacks(plan, options->setbacks, &params);
    if (status == ALLOT_OK)
        status = draw_setbacks(plan, options, params, for_cad || width >= ALT_IO_ROOM_FOR_YARDS);
    allot_params_free(params);
    return status;
}

// ---- The drawing

static allot_status add_scene(alt_io_plan *plan, double interval)
{
    allot_io *io = plan->io;
    const allot_ground *ground;
    allot_contours *contours;
    alt_extent site = alt_io_site_extent(&plan->scene), window;
    // A little way beyond the site, as a survey would go.
    double beyond = 0.04 * alt_distance(site.low, site.high);
    bool shows =
        alt_io_overlap(alt_extent_of(site.low, site.high, beyond), plan->drawing.window, &window);
    ALT_TRY(allot_io_ground(io, shows ? &window : &site, &ground));
    ALT_TRY(alt_io_trace_contours(io, shows ? ground : NULL, window, interval, &contours));
    if (contours && allot_contours_get(contours, 0))
        plan->contour_interval = allot_contours_interval(contours);
    allot_status status = alt_io_draw_scene(&plan->drawing, contours);
    allot_contours_free(contours);
    return status;
}

allot_status alt_io_plan_draw(alt_io_plan *plan, const allot_io_map_options *options, double scale,
                              alt_extent window, bool for_cad, alt_io_fonts *fonts)
{
    plan->drawing = (alt_io_drawing){.scene = &plan->scene,
                                     .millimetre = scale / 1000,
                                     .window = window,
                                     .units = allot_context_units(plan->io->context),
                                     .usual_width = plan->lot_width * 1000 / scale};
    ALT_TRY(add_scene(plan, options->contours));
    double street = plan->scene.usual_width * 1000 / scale;
    if (!for_cad && plan->scene.land && street > 0 && street < ALT_IO_ROOM_FOR_CENTRE_LINES)
        plan->drawing.has[ALT_IO_CENTRE_LINES] = false;
    ALT_TRY(add_setbacks(plan, options, for_cad));
    return options->labels ? alt_io_draw_labels(&plan->drawing, fonts) : ALLOT_OK;
}

void alt_io_plan_free(alt_io_plan *plan)
{
    alt_arena_free(&plan->drawing.arena);
    alt_io_scene_free(&plan->scene);
}
