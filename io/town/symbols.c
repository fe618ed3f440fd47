// Lines that are drawn among streets and are none: ticks, pegs and arrows, and a site's boundary.
#include "base/values.h"
#include "geometry/index.h"
#include "read/ends.h"
#include "town/town.h"

static bool is_small(alt_extent box, double width)
{
    return alt_distance(box.low, box.high) < width;
}

static double join_of(const allot_io_town *town)
{
    double join = ALT_IO_USUAL_GAP;
    (void)allot_params_get_number(town->params[ALLOT_SCOPE_STREETS], "join", &join);
    return join;
}

// A symbol is a group of lines that meets no other, and is smaller than its streets are wide.
static allot_status find_symbols(allot_io_town *town, alt_arena *arena, bool *is_symbol)
{
    int32_t count = town->street_origins.count;
    alt_io_line *lines = ALT_NEW(arena, alt_io_line, count);
    alt_extent *boxes = ALT_NEW(arena, alt_extent, count);
    double *widths = ALT_NEW(arena, double, count);
    ALT_NEED(lines && boxes && widths);
    bool any = false;
    for (int32_t i = 0; i < count; i++) {
        const allot_street *street = allot_network_street(town->network, i);
        lines[i] = (alt_io_line){street->points, street->point_count};
        boxes[i] = alt_extent_around(street->points, street->point_count, 0);
        widths[i] = street->width;
        any |= is_small(boxes[i], widths[i]);
    }
    if (!any) return ALLOT_OK;
    alt_io_ends ends;
    ALT_TRY(alt_io_find_ends(town->io, arena, lines, count, join_of(town), &ends));
    for (int32_t i = 0; i < count; i++) {
        boxes[ends.groups[i]] = alt_extent_join(boxes[ends.groups[i]], boxes[i]);
        widths[ends.groups[i]] = alt_min(widths[ends.groups[i]], widths[i]);
    }
    for (int32_t i = 0; i < count; i++)
        is_symbol[i] = is_small(boxes[ends.groups[i]], widths[ends.groups[i]]);
    return ALLOT_OK;
}

allot_status alt_io_replace_streets(allot_io_town *town, const allot_street *streets)
{
    allot_network *was = town->network;
    int32_t count = town->street_origins.count;
    allot_status status = allot_network_new(town->io->context, &town->network);
    town->street_origins.count = 0;
    for (int32_t i = 0; status == ALLOT_OK && i < count; i++) {
        if (streets[i].point_count == 0) continue;
        status = allot_network_add_street(town->io->context, town->network, &streets[i]);
        town->street_origins.items[town->street_origins.count++] = town->street_origins.items[i];
    }
    allot_network_free(was);
    return status;
}

static allot_status drop_symbols(allot_io_town *town, alt_arena *arena)
{
    int32_t count = town->street_origins.count, symbols = 0, first = 0;
    bool *is_symbol = ALT_ZEROED(arena, bool, count);
    ALT_NEED(is_symbol);
    ALT_TRY(find_symbols(town, arena, is_symbol));
    for (int32_t i = 0; i < count; i++)
        if (is_symbol[i] && symbols++ == 0) first = i;
    // If all are so small, it is their unit that is wrong, and that is told later.
    if (symbols == 0 || symbols == count) return ALLOT_OK;
    const allot_io_layer *layer = town->street_input.layer;
    char place[ALT_IO_PLACE_ROOM];
    town->io->skipped += symbols;
    alt_io_notice_code(
        town->io, ALLOT_NOTE_SKIPPED,
        "%s: %d line%s no street and %s shorter than a street is wide, so %s left "
        "out; %s at %s",
        layer->path, symbols, symbols == 1 ? " joins" : "s join", symbols == 1 ? "is" : "are",
        symbols == 1 ? "it was" : "they were", symbols == 1 ? "it is" : "the first is",
        alt_io_place_text(town->io, allot_network_street(town->network, first)->points[0], place));
    allot_street *streets = ALT_ZEROED(arena, allot_street, count);
    ALT_NEED(streets);
    for (int32_t i = 0; i < count; i++)
        if (!is_symbol[i]) streets[i] = *allot_network_street(town->network, i);
    return alt_io_replace_streets(town, streets);
}

allot_status alt_io_drop_symbols(allot_io_town *town)
{
    if (town->street_input.layer->is_ours) return ALLOT_OK;
    alt_arena arena = {0};
    allot_status status = drop_symbols(town, &arena);
    alt_arena_free(&arena);
    return status;
}

void alt_io_note_lone_ring(const allot_io_town *town)
{
    const allot_io_layer *layer = town->street_input.layer;
    if (town->says_streets || town->boundary || layer->is_ours ||
        allot_blocks_count(town->blocks) != 1 || alt_io_find_length(layer, "width") >= 0 ||
        allot_io_layer_find(layer, "highway") >= 0)
        return;
    // A ring is longer than the block inside it by about its width at each corner.
    double spare = alt_polygon_length(&allot_blocks_get(town->blocks, 0)->outline) +
                   8 * alt_io_default_width(town);
    for (int32_t i = 0; i < town->street_origins.count; i++) {
        const allot_street *street = allot_network_street(town->network, i);
        for (int32_t k = 1; k < street->point_count; k++)
            spare -= alt_distance(street->points[k - 1], street->points[k]);
    }
    if (spare >= 0)
        alt_io_notice(town->io,
                      "%s: its lines are one ring with no width, and were taken as a street; if "
                      "they are the boundary of the land, give --as land",
                      town->path);
}
