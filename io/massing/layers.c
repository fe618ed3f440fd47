// The layers `footprints`, `envelopes` and `trees`.
#include "massing/layers.h"

#include "base/values.h"
#include "terrain/terrain.h"
#include "write/writer.h"

static const allot_field footprint_fields[] = {
    {"parcel_id", ALLOT_TYPE_INTEGER}, {"area", ALLOT_TYPE_REAL},
    {"storeys", ALLOT_TYPE_INTEGER32}, {"floor_area", ALLOT_TYPE_REAL},
    {"height", ALLOT_TYPE_REAL},       {"roof", ALLOT_TYPE_TEXT},
    {"top", ALLOT_TYPE_REAL},          {"coverage", ALLOT_TYPE_REAL},
    {"flags", ALLOT_TYPE_TEXT},        {"base", ALLOT_TYPE_REAL}};
static const allot_field envelope_fields[] = {
    {"parcel_id", ALLOT_TYPE_INTEGER}, {"yards", ALLOT_TYPE_TEXT}, {"flags", ALLOT_TYPE_TEXT}};
static const allot_field tree_fields[] = {
    {"parcel_id", ALLOT_TYPE_INTEGER}, {"height", ALLOT_TYPE_REAL}, {"radius", ALLOT_TYPE_REAL}};

allot_status alt_io_declare_massing(allot_io_writer *writer, bool on_ground,
                                    allot_io_massing_tables *out)
{
    *out = (allot_io_massing_tables){0};

    ALT_TRY(allot_io_writer_declare(writer, "footprints", ALLOT_IO_POLYGON, footprint_fields,
                                    ALT_COUNT(footprint_fields) - !on_ground, &out->footprints));
    ALT_TRY(allot_io_writer_declare(writer, "envelopes", ALLOT_IO_POLYGON, envelope_fields,
                                    ALT_COUNT(envelope_fields), &out->envelopes));
    return allot_io_writer_declare(writer, "trees", ALLOT_IO_POINT, tree_fields,
                                   ALT_COUNT(tree_fields), &out->trees);
}

allot_status allot_io_declare_massing(allot_io_writer *writer, allot_io_massing_tables *out)
{
    return alt_io_declare_massing(writer, writer && alt_io_has_terrain(writer->io), out);
}

static bool add_word(alt_io_buffer *list, const char *word)
{
    return (list->count == 0 || alt_io_append(list, ",", 1)) && alt_io_append_text(list, word);
}

static bool list_words(const allot_massing *m, alt_io_buffer *yards, alt_io_buffer *flags)
{
    yards->count = flags->count = 0;
    for (int32_t i = 0; i < m->edge_count; i++)
        if (!add_word(yards, allot_yard_name((allot_yard)m->yards[i]))) return false;
    for (uint32_t bit = 1; allot_massing_flag_name((allot_massing_flag)bit); bit <<= 1)
        if (m->flags & bit && !add_word(flags, allot_massing_flag_name((allot_massing_flag)bit)))
            return false;
    return alt_io_append_text(flags, "");
}

allot_status allot_io_add_massing(const allot_io_massing_tables *tables, const allot_massing *m)
{
    allot_value id = alt_io_integer(m->id);
    for (int32_t i = 0; tables->trees && i < m->tree_count; i++) {
        const allot_tree *tree = &m->trees[i];
        allot_value values[] = {id, alt_io_real(tree->height), alt_io_real(tree->radius)};
        ALT_TRY(allot_io_table_add(tables->trees, &(allot_polygon){&tree->at, (int32_t[]){1}, 1},
                                   values));
    }
    allot_io_table *any = tables->footprints ? tables->footprints : tables->envelopes;
    if (!any) return ALLOT_OK;
    alt_io_buffer *texts = any->writer->texts;
    if (!list_words(m, &texts[0], &texts[1]))
        return alt_io_finish(any->writer->io, ALLOT_NO_MEMORY);
    allot_value flags = alt_io_text(texts[1].items);
    for (int32_t i = 0; i < m->envelope_count; i++)
        ALT_TRY(allot_io_table_add(tables->envelopes, &m->envelope[i],
                                   (allot_value[]){id, alt_io_text(texts[0].items), flags}));
    if (m->footprint.ring_count == 0) return ALLOT_OK;
    allot_value values[ALT_COUNT(footprint_fields)] = {id,
                                                       alt_io_real(m->footprint_area),
                                                       alt_io_integer(m->storeys),
                                                       alt_io_real(m->floor_area),
                                                       alt_io_real(m->height),
                                                       alt_io_text(allot_roof_name(m->roof)),
                                                       alt_io_real(m->height + m->roof_height),
                                                       alt_io_real(m->footprint_area / m->lot_area),
                                                       flags,
                                                       alt_io_real(m->base)};
    return allot_io_table_add(tables->footprints, &m->footprint, values);
}
