// OpenStreetMap files. Their decoders get any bytes, and the assembling of areas gets ways on a
// lattice, with nodes and members missing as an extract leaves them.
#include "program/folder.h"

#include <string.h>

enum { SIDE = 6, MOST_WAYS = 12, MOST_NODES = 7, MOST_MEMBERS = 5, LONGEST_BLOCK = 1 << 13 };

// Each is a key and a value, and may go on into a second tag.
static const char *const tags[] = {"highway' v='residential",
                                   "highway' v='primary'/><tag k='oneway' v='yes",
                                   "highway' v='primary'/><tag k='junction' v='roundabout",
                                   "highway' v='pedestrian'/><tag k='area' v='yes",
                                   "natural' v='water",
                                   "natural' v='coastline",
                                   "leisure' v='park",
                                   "railway' v='rail",
                                   "waterway' v='river",
                                   "source' v='survey"};

static void put_ways(bytes *b, FILE *file)
{
    for (int id = 1, count = take(b) % MOST_WAYS; id <= count; id++) {
        int first = take(b) % (SIDE * SIDE + 4), nodes = take(b) % MOST_NODES;
        (void)fprintf(file, "<way id='%d'><nd ref='%d'/>", id, first);
        for (int i = 0; i < nodes; i++)
            (void)fprintf(file, "<nd ref='%d'/>", take(b) % (SIDE * SIDE + 4));
        if (take(b) % 2) (void)fprintf(file, "<nd ref='%d'/>", first);
        (void)fprintf(file, "<tag k='%s'/></way>\n", TAKE_FROM(b, tags));
    }
}

// The nodes past the lattice are missing.
static void put_map(bytes *b, FILE *file)
{
    (void)fputs("<osm>", file);
    for (int id = 0; id < SIDE * SIDE; id++)
        (void)fprintf(file, "<node id='%d' lat='50.000%d' lon='8.00%d'/>", id, id / SIDE,
                      id % SIDE);
    (void)fputs("<way id='99'><nd ref='7'/><nd ref='10'/><nd ref='28'/><nd ref='25'/><nd ref='7'/>"
                "<tag k='highway' v='road'/></way>\n",
                file);
    put_ways(b, file);
    for (int id = take(b) % 3; id > 0; id--) {
        (void)fprintf(file, "<relation id='%d'><tag k='type' v='multipolygon'/>", id);
        for (int i = take(b) % MOST_MEMBERS; i > 0; i--) {
            uint8_t member = take(b);
            (void)fprintf(file, "<member type='way' ref='%d' role='%s'/>", member / 4 % MOST_WAYS,
                          member % 4 ? "outer" : "inner");
        }
        (void)fprintf(file, "<tag k='%s'/></relation>\n", TAKE_FROM(b, tags));
    }
    (void)fputs("</osm>", file);
}

// Not packed, so that the fuzzer's changes reach the fields. Lengths take two bytes.
static void put_block(FILE *file, const char *type, const uint8_t *data, size_t size)
{
    const uint8_t start[] = {
        0, 0, 0, (uint8_t)(strlen(type) + 5), 1 << 3 | 2, (uint8_t)strlen(type)};
    const uint8_t sizes[] = {3 << 3,     (uint8_t)(size + 3) | 0x80, (uint8_t)((size + 3) >> 7),
                             1 << 3 | 2, (uint8_t)size | 0x80,       (uint8_t)(size >> 7)};
    (void)fwrite(start, 1, sizeof start, file);
    (void)fputs(type, file);
    (void)fwrite(sizes, 1, sizeof sizes, file);
    (void)fwrite(data, 1, size, file);
}

// The first byte chooses: '<' or '{' for the file as it is, '*' for a PBF's block, and '#' for what
// follows a PBF's header.
static void run(bytes *b)
{
    const uint8_t *data = b->data;
    size_t size = b->size < LONGEST_BLOCK ? b->size : LONGEST_BLOCK;
    uint8_t form = take(b);
    FILE *file = fopen("case.osm", "wb");
    assert_non_null(file);
    if (form == '*' || form == '#') put_block(file, "OSMHeader", data, 0);
    if (form == '*') put_block(file, "OSMData", data + 1, size - 1);
    else if (form == '#') (void)fwrite(data + 1, 1, size - 1, file);
    else if (form == '<' || form == '{') (void)fwrite(data, 1, size, file);
    else put_map(b, file);
    assert_int_equal(fclose(file), 0);
    // Whatever was written must be read again.
    if (!passed(inside_run("blocks case.osm -o out.gpkg"))) return;
    inside_patience = -1;
    must(inside_run("subdivide out.gpkg --layer blocks --style none"));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return in_empty_folder(run, data, size);
}
