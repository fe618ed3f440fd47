// AutoCAD refuses a file that lacks any of the tables and objects here, though most stay empty.
#include "write/entities.h"

#include "base/plane.h"
#include "base/values.h"

#include <inttypes.h>
#include <string.h>

// The handles of what is referred to before it is written. All others follow these.
enum {
    ROOT = 1,
    GROUPS,
    PLOT_STYLES,
    PLAIN_PLOT_STYLE,
    MODEL_SPACE,
    PAPER_SPACE,
    LAST_FIXED_HANDLE = PAPER_SPACE
};

enum { LONGEST_VALUE = 236 }; // Bytes. With one more letter, it is still within the 250 allowed.

static void put(const alt_io_dxf *dxf, const char *groups)
{
    (void)fputs(groups, dxf->file);
}

static void put_integer(const alt_io_dxf *dxf, int code, int value)
{
    (void)fprintf(dxf->file, "%d\n%d\n", code, value);
}

static void put_handle(const alt_io_dxf *dxf, int code, uint64_t handle)
{
    (void)fprintf(dxf->file, "%d\n%" PRIX64 "\n", code, handle);
}

static void put_number(const alt_io_dxf *dxf, int code, double value)
{
    char room[ALLOT_IO_NUMBER_ROOM];
    (void)fprintf(dxf->file, "%d\n%s\n", code, allot_io_value_text(alt_io_real(value), room));
}

static void put_point(const alt_io_dxf *dxf, int code, allot_point point)
{
    put_number(dxf, code, point.x);
    put_number(dxf, code + 10, point.y);
}

// Takes one letter off the front of `*text`.
static unsigned take_letter(const char **text)
{
    int length = alt_io_character_length(*text);
    const unsigned char *bytes = (const unsigned char *)*text;
    unsigned letter = length == 0 ? '?' : bytes[0] & (length > 1 ? 0x7FU >> length : 0x7FU);
    for (int i = 1; i < length; i++) letter = letter << 6 | (bytes[i] & 0x3FU);
    *text += ALT_MAX(length, 1);
    return letter < ' ' ? ' ' : letter;
}

// Whether the file's code page has the letter, and it cannot begin a command to the CAD program, as
// in "%%c" or "\P".
static bool is_plain(unsigned letter, const char *rest)
{
    if (letter > '~') return letter >= 0xA0 && letter <= 0xFF;
    return !strchr("\\^{}", (int)letter) && (letter != '%' || *rest != '%');
}

static bool is_all_plain(const char *text)
{
    for (size_t count = 0; *text; count++) {
        unsigned letter = take_letter(&text);
        if (count == LONGEST_VALUE || !is_plain(letter, text)) return false;
    }
    return true;
}

// Other letters go by their numbers. What is too long for one value goes before it, under the code
// 3, as MTEXT has it.
static void put_text(const alt_io_dxf *dxf, int code, const char *text)
{
    char line[LONGEST_VALUE + 16];
    int used = 0;
    while (*text) {
        if (used >= LONGEST_VALUE) {
            if (code != 1) break;
            (void)fprintf(dxf->file, "3\n%.*s\n", used, line);
            used = 0;
        }
        unsigned letter = take_letter(&text);
        if (is_plain(letter, text)) line[used++] = (char)letter;
        else if (letter == '\\' || letter == '{' || letter == '}')
            used += snprintf(line + used, 3, "\\%c", (int)letter);
        else if (letter <= 0xFFFF) used += snprintf(line + used, 8, "\\U+%04X", letter);
        else
            used += snprintf(line + used, 15, "\\U+%04X\\U+%04X",
                             (0xD7C0 + (letter >> 10)) & 0xFFFF, 0xDC00 + (letter & 0x3FF));
    }
    (void)fprintf(dxf->file, "%d\n%.*s\n", code, used, line);
}

static void put_object(const alt_io_dxf *dxf, const char *type, uint64_t handle, uint64_t owner)
{
    put_text(dxf, 0, type);
    put_handle(dxf, strcmp(type, "DIMSTYLE") == 0 ? 105 : 5, handle);
    put_handle(dxf, 330, owner);
}

// ---- Tables

typedef struct {
    const char *type, *kind;
    uint64_t handle;
} table;

static table begin_table(alt_io_dxf *dxf, const char *type, const char *kind, int32_t count)
{
    (void)fprintf(dxf->file, "0\nTABLE\n2\n%s\n", type);
    put_handle(dxf, 5, ++dxf->handle);
    put(dxf, "330\n0\n100\nAcDbSymbolTable\n");
    put_integer(dxf, 70, count);
    return (table){type, kind, dxf->handle};
}

// With a `handle` of 0, it takes the next.
static void begin_record(alt_io_dxf *dxf, table t, const char *name, uint64_t handle)
{
    put_object(dxf, t.type, handle ? handle : ++dxf->handle, t.handle);
    (void)fprintf(dxf->file, "100\nAcDbSymbolTableRecord\n100\nAcDb%sTableRecord\n", t.kind);
    put_text(dxf, 2, name);
    if (!handle) put(dxf, "70\n0\n");
}

static void end_table(const alt_io_dxf *dxf)
{
    put(dxf, "0\nENDTAB\n");
}

static void put_view(alt_io_dxf *dxf, const allot_window *extent)
{
    table t = begin_table(dxf, "VPORT", "Viewport", extent != NULL);
    if (extent) {
        alt_vec size = alt_sub(extent->high, extent->low);
        begin_record(dxf, t, "*Active", 0);
        put(dxf, "10\n0\n20\n0\n11\n1\n21\n1\n");
        put_point(dxf, 12, alt_lerp(extent->low, extent->high, 0.5));
        put(dxf, "16\n0\n26\n0\n36\n1\n17\n0\n27\n0\n37\n0\n");
        put_number(dxf, 40, 1.1 * alt_max(size.y, size.x / 1.5));
        put(dxf, "41\n1.5\n42\n50\n72\n1000\n");
    }
    end_table(dxf);
}

static void put_line_types(alt_io_dxf *dxf, const alt_io_dxf_header *header)
{
    static const char *const plain[] = {"ByBlock", "ByLayer", "Continuous"};
    table t = begin_table(dxf, "LTYPE", "Linetype", ALT_COUNT(plain) + header->layer_count);
    for (int32_t i = 0; i < ALT_COUNT(plain); i++) {
        begin_record(dxf, t, plain[i], 0);
        put(dxf, "3\n\n72\n65\n73\n0\n40\n0\n");
    }
    for (int32_t i = 0; i < header->layer_count; i++) {
        const alt_io_dxf_layer *layer = &header->layers[i];
        if (!layer->line_type) continue;
        double total = 0;
        for (int32_t k = 0; k < layer->dash_count; k++) total += layer->dashes[k];
        begin_record(dxf, t, layer->line_type, 0);
        put(dxf, "3\n\n72\n65\n");
        put_integer(dxf, 73, layer->dash_count);
        put_number(dxf, 40, total * header->dash_scale);
        for (int32_t k = 0; k < layer->dash_count; k++) {
            put_number(dxf, 49, (k % 2 ? -1 : 1) * layer->dashes[k] * header->dash_scale);
            put(dxf, "74\n0\n");
        }
    }
    end_table(dxf);
}

// In hundredths of a millimetre, and one of those that DXF allows.
static int weight_code(double millimetres)
{
    static const int allowed[] = {5,  9,  13, 15, 18, 20, 25, 30, 35,
                                  40, 50, 53, 60, 70, 80, 90, 100};
    int32_t i = 0;
    while (i + 1 < ALT_COUNT(allowed) && allowed[i] < 100 * millimetres - 0.5) i++;
    return millimetres > 0 ? allowed[i] : -3;
}

static void put_layers(alt_io_dxf *dxf, const alt_io_dxf_header *header)
{
    table t = begin_table(dxf, "LAYER", "Layer", header->layer_count + 1);
    for (int32_t i = -1; i < header->layer_count; i++) {
        alt_io_dxf_layer layer = i < 0 ? (alt_io_dxf_layer){"0", .color = 7} : header->layers[i];
        if (i >= 0 && strcmp(layer.name, "0") == 0) continue;
        begin_record(dxf, t, layer.name, 0);
        put_integer(dxf, 62, layer.color);
        put_text(dxf, 6, layer.line_type ? layer.line_type : "Continuous");
        put_integer(dxf, 370, weight_code(layer.weight));
        put_handle(dxf, 390, PLAIN_PLOT_STYLE);
    }
    end_table(dxf);
}

static void put_text_styles(alt_io_dxf *dxf)
{
    // LibreCAD goes by a style's name, and its font of the last name has the most scripts.
    static const char *const styles[][2] = {
        {"Standard", "arial.ttf"}, {"Bold", "arialbd.ttf"}, {"unicode", "arial.ttf"}};
    table t = begin_table(dxf, "STYLE", "TextStyle", ALT_COUNT(styles));
    for (int32_t i = 0; i < ALT_COUNT(styles); i++) {
        begin_record(dxf, t, styles[i][0], 0);
        (void)fprintf(dxf->file, "40\n0\n41\n1\n50\n0\n71\n0\n42\n2.5\n3\n%s\n4\n\n", styles[i][1]);
    }
    end_table(dxf);
}

static void put_other_tables(alt_io_dxf *dxf)
{
    begin_table(dxf, "VIEW", "View", 0);
    end_table(dxf);
    begin_table(dxf, "UCS", "UCS", 0);
    end_table(dxf);
    begin_record(dxf, begin_table(dxf, "APPID", "RegApp", 1), "ACAD", 0);
    end_table(dxf);
    table t = begin_table(dxf, "DIMSTYLE", "DimStyle", 1);
    put(dxf, "100\nAcDbDimStyleTable\n");
    begin_record(dxf, t, "Standard", 0);
    end_table(dxf);
    t = begin_table(dxf, "BLOCK_RECORD", "Block", 2);
    begin_record(dxf, t, "*Model_Space", MODEL_SPACE);
    begin_record(dxf, t, "*Paper_Space", PAPER_SPACE);
    end_table(dxf);
}

static void put_block(alt_io_dxf *dxf, const char *name, uint64_t record)
{
    put_object(dxf, "BLOCK", ++dxf->handle, record);
    (void)fprintf(dxf->file,
                  "100\nAcDbEntity\n8\n0\n100\nAcDbBlockBegin\n2\n%s\n70\n0\n10\n0\n20\n0\n30\n0\n"
                  "3\n%s\n1\n\n",
                  name, name);
    put_object(dxf, "ENDBLK", ++dxf->handle, record);
    put(dxf, "100\nAcDbEntity\n8\n0\n100\nAcDbBlockEnd\n");
}

alt_io_dxf alt_io_dxf_begin(FILE *file, const alt_io_dxf_header *header)
{
    alt_io_dxf dxf = {file, LAST_FIXED_HANDLE};
    // The next free handle comes before the entities, which are not yet counted.
    put(&dxf, "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1015\n9\n$DWGCODEPAGE\n3\nANSI_1252\n"
              "9\n$HANDSEED\n5\n40000000\n9\n$INSUNITS\n");
    put_integer(&dxf, 70, alt_io_insunits(header->unit));
    if (header->unit > 0) {
        // An A3 page, in the drawing's unit. Without one, LibreCAD prints on paper 210 m wide.
        put(&dxf, "9\n$PLIMMIN\n10\n0\n20\n0\n9\n$PLIMMAX\n");
        put_point(&dxf, 10, (allot_point){0.42 / header->unit, 0.297 / header->unit});
    }
    if (header->extent) {
        put(&dxf, "9\n$EXTMIN\n");
        put_point(&dxf, 10, header->extent->low);
        put(&dxf, "30\n0\n9\n$EXTMAX\n");
        put_point(&dxf, 10, header->extent->high);
        put(&dxf, "30\n0\n");
    }
    put(&dxf, "0\nENDSEC\n0\nSECTION\n2\nCLASSES\n0\nENDSEC\n0\nSECTION\n2\nTABLES\n");
    put_view(&dxf, header->extent);
    put_line_types(&dxf, header);
    put_layers(&dxf, header);
    put_text_styles(&dxf);
    put_other_tables(&dxf);
    put(&dxf, "0\nENDSEC\n0\nSECTION\n2\nBLOCKS\n");
    put_block(&dxf, "*Model_Space", MODEL_SPACE);
    put_block(&dxf, "*Paper_Space", PAPER_SPACE);
    put(&dxf, "0\nENDSEC\n0\nSECTION\n2\nENTITIES\n");
    return dxf;
}

// ---- Entities

static void begin_entity(alt_io_dxf *dxf, const char *type, const char *layer, const char *kind)
{
    put_object(dxf, type, ++dxf->handle, MODEL_SPACE);
    put(dxf, "100\nAcDbEntity\n");
    put_text(dxf, 8, layer);
    put_text(dxf, 100, kind);
}

void alt_io_dxf_point(alt_io_dxf *dxf, const char *layer, allot_point at)
{
    begin_entity(dxf, "POINT", layer, "AcDbPoint");
    put_point(dxf, 10, at);
}

void alt_io_dxf_polylines(alt_io_dxf *dxf, const char *layer, const allot_polygon *shape,
                          const double *bulges, bool closed, double elevation)
{
    enum { DASHES_RUN_ON = 128 }; // Through the corners, and do not start again at each.
    for (int32_t r = 0; r < shape->ring_count; r++) {
        if (alt_ring_size(shape, r) < 2) continue;
        begin_entity(dxf, "LWPOLYLINE", layer, "AcDbPolyline");
        put_integer(dxf, 90, alt_ring_size(shape, r));
        put_integer(dxf, 70, DASHES_RUN_ON + closed);
        if (elevation != 0) put_number(dxf, 38, elevation);
        for (int32_t i = alt_ring_start(shape, r); i < shape->ring_ends[r]; i++) {
            put_point(dxf, 10, shape->points[i]);
            if (bulges && bulges[i] != 0) put_number(dxf, 42, bulges[i]);
        }
    }
}

void alt_io_dxf_line_3d(alt_io_dxf *dxf, const char *layer, const allot_polygon *line,
                        const double *heights, double unit)
{
    begin_entity(dxf, "POLYLINE", layer, "AcDb3dPolyline");
    put(dxf, "66\n1\n10\n0\n20\n0\n30\n0\n70\n8\n");
    uint64_t owner = dxf->handle;
    for (int32_t i = 0, count = line->ring_ends[0]; i <= count; i++) {
        put_object(dxf, i < count ? "VERTEX" : "SEQEND", ++dxf->handle, owner);
        put(dxf, "100\nAcDbEntity\n");
        put_text(dxf, 8, layer);
        if (i == count) break;
        put(dxf, "100\nAcDbVertex\n100\nAcDb3dPolylineVertex\n");
        put_point(dxf, 10, line->points[i]);
        put_number(dxf, 30, heights[i] * unit);
        put(dxf, "70\n32\n");
    }
}

// GDAL, and so QGIS, reads letters by their numbers only in this kind of text.
static void put_mtext(alt_io_dxf *dxf, const char *layer, const alt_io_dxf_text *text, alt_vec way)
{
    enum { MIDDLE_CENTRE = 5, BOTTOM_LEFT = 7 };
    begin_entity(dxf, "MTEXT", layer, "AcDbMText");
    put_point(dxf, 10, text->at);
    put_number(dxf, 40, text->height);
    put(dxf, "41\n0\n"); // No width, so it stays on one line.
    put_integer(dxf, 71, text->width > 0 ? MIDDLE_CENTRE : BOTTOM_LEFT);
    put(dxf, "72\n1\n");
    put_text(dxf, 1, text->text);
    put(dxf, "7\nunicode\n");
    put_point(dxf, 11, way);
    put(dxf, "31\n0\n");
}

// Text that is centred has two points, as some programs place it by the one and some by the other.
void alt_io_dxf_put_text(alt_io_dxf *dxf, const char *layer, const alt_io_dxf_text *text)
{
    double radians = text->degrees * ALT_PI / 180;
    alt_frame frame = {text->at, {cos(radians), sin(radians)}};
    if (!is_all_plain(text->text)) {
        put_mtext(dxf, layer, text, frame.axis);
        return;
    }
    bool centred = text->width > 0;
    begin_entity(dxf, "TEXT", layer, "AcDbText");
    put_point(dxf, 10,
              centred ? alt_from_frame(frame, (alt_vec){-text->width / 2, -text->height / 2})
                      : text->at);
    put_number(dxf, 40, text->height);
    put_text(dxf, 1, text->text);
    put_number(dxf, 50, text->degrees);
    if (text->bold) put(dxf, "7\nBold\n");
    if (centred) {
        put(dxf, "72\n1\n");
        put_point(dxf, 11, text->at);
    }
    put(dxf, centred ? "100\nAcDbText\n73\n2\n" : "100\nAcDbText\n");
}

void alt_io_dxf_end(alt_io_dxf *dxf)
{
    put(dxf, "0\nENDSEC\n0\nSECTION\n2\nOBJECTS\n");
    put_object(dxf, "DICTIONARY", ROOT, 0);
    (void)fprintf(
        dxf->file,
        "100\nAcDbDictionary\n281\n1\n3\nACAD_GROUP\n350\n%X\n3\nACAD_PLOTSTYLENAME\n350\n%X\n",
        GROUPS, PLOT_STYLES);
    put_object(dxf, "DICTIONARY", GROUPS, ROOT);
    put(dxf, "100\nAcDbDictionary\n281\n1\n");
    put_object(dxf, "ACDBDICTIONARYWDFLT", PLOT_STYLES, ROOT);
    (void)fprintf(dxf->file,
                  "100\nAcDbDictionary\n281\n1\n3\nNormal\n350\n%X\n"
                  "100\nAcDbDictionaryWithDefault\n340\n%X\n",
                  PLAIN_PLOT_STYLE, PLAIN_PLOT_STYLE);
    put_object(dxf, "ACDBPLACEHOLDER", PLAIN_PLOT_STYLE, PLOT_STYLES);
    put(dxf, "0\nENDSEC\n0\nEOF\n");
}
