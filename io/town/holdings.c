#include "town/holdings.h"

#include "base/names.h"
#include "base/values.h"

static allot_status read_choice(allot_io *io, const char *option, const char *word,
                                const char *usual, const char *other, alt_io_either *out)
{
    *out = !word ? ALT_IO_UNSAID : alt_io_same_word(word, other) ? ALT_IO_OTHER : ALT_IO_USUAL;
    if (*out != ALT_IO_USUAL || alt_io_same_word(word, usual)) return ALLOT_OK;
    return alt_io_fail_code(io, ALLOT_CODE_BAD_VALUE, "%s must be %s or %s, not \"%.80s\"", option,
                            usual, other, word);
}

static allot_status check_carried(const allot_io_town *town, alt_span wanted)
{
    const allot_io_layer *layer = town->block_input.layer;
    const char *nearest = NULL;
    for (int32_t i = 0; layer && i < layer->field_count; i++) {
        const char *name = layer->fields[i].name;
        if (town->block_input.absorbed[i]) continue;
        if (alt_names_field(wanted, name) || alt_same_word(wanted, "all")) return ALLOT_OK;
        if (!nearest || alt_word_distance(wanted, name) < alt_word_distance(wanted, nearest))
            nearest = name;
    }
    if (nearest)
        return alt_io_fail_code(town->io, ALLOT_CODE_BAD_VALUE,
                                "--carry: %s has no field \"%.*s\"; the nearest is \"%s\"",
                                town->path, (int)ALT_MIN(wanted.length, 80), wanted.start, nearest);
    alt_io_notice_code(town->io, ALLOT_NOTE_NOT_USED,
                       "--carry is not used, as the blocks of %s have no fields", town->path);
    return ALLOT_OK;
}

allot_status alt_io_read_holdings(allot_io_town *town, allot_io_source *source,
                                  const allot_io_town_options *options)
{
    allot_io *io = town->io;
    ALT_TRY(read_choice(io, "--zones-by", options->zones_by, "block", "lot", &town->zones_by));
    ALT_TRY(read_choice(io, "--parts", options->parts, "apart", "together", &town->parts));
    if (options->zones_by && !town->zones)
        alt_io_notice_code(io, ALLOT_NOTE_NOT_USED, "--zones-by is not used without --zones");
    if (options->zone_table && !town->zones && town->from_streets)
        return alt_io_fail_code(io, ALLOT_CODE_MISSING_OPTION,
                                "--zone-table needs --zones, whose codes it looks up");
    bool is_result = allot_io_source_record(source, "format_version") != NULL;
    ALT_TRY(
        alt_io_read_buildings(io, is_result ? source : NULL, options->buildings, &town->buildings));
    town->is_cadastre = options->parcels != 0;
    if (town->is_cadastre && town->from_streets)
        return alt_io_fail_code(io, ALLOT_CODE_CONFLICT,
                                "--parcels is for polygons, and %s has lines", town->path);
    // Blocks that follow streets may have fields in the earlier result.
    if (options->no_fields || (options->followed && town->from_streets)) return ALLOT_OK;
    for (alt_span rest = alt_span_of(allot_params_get(options->lot_params, "carry")); rest.length;)
        ALT_TRY(check_carried(town, alt_span_next(&rest, ',')));
    return ALLOT_OK;
}

static bool any_block_has(const allot_io_town *town, const char *const *names)
{
    for (const char *const *name = names; *name; name++)
        for (int64_t i = 0; i < allot_blocks_count(town->blocks); i++)
            if (alt_io_block_param(town, allot_blocks_get(town->blocks, i), *name)) return true;
    return false;
}

static void note_unused(const allot_io_town *town)
{
    static const char *const partitions[] = {"lots", "shares", "areas", NULL};
    bool directed = allot_params_get(town->params[ALLOT_SCOPE_LOTS], "direction") != NULL;
    if ((!directed && town->parts == ALT_IO_UNSAID) || any_block_has(town, partitions)) return;
    for (int i = 0; i < 2; i++)
        if (i ? town->parts != ALT_IO_UNSAID : directed)
            alt_io_notice_code(town->io, ALLOT_NOTE_NOT_USED,
                               "%s is not used without --lots, --shares or --areas",
                               i ? "--parts" : "--direction");
}

allot_status alt_io_finish_blocks(allot_io_town *town)
{
    if (!town->from_streets) ALT_TRY(alt_io_part_neighbours(town));
    ALT_TRY(alt_io_apply_zones(town));
    ALT_TRY(alt_io_join_parts(town));
    note_unused(town);
    allot_blocks_set_ground(town->blocks, town->terrain.ground);
    return alt_io_place_buildings(town);
}
