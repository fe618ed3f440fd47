// Tables with a column of WKT, or two of a point's coordinates, as spreadsheets save them: with any
// separator, a title above the header, empty rows and decimal commas. GDAL's own reader takes none
// of that, so the table is parsed here into a layer in memory.
#include "base/encoding.h"
#include "base/values.h"
#include "read/columns.h"
#include "read/layer.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <ogr_api.h>

enum { MOST_COLUMNS = 2000, ROWS_SEARCHED = 200 };

typedef struct {
    char *text;
    bool quoted;
} cell;

typedef struct {
    int64_t first, count, line;
} row;

typedef struct {
    allot_io_source *source;
    char separator;
    ALT_LIST(cell) cells;
    ALT_LIST(row) rows; // Those that are not empty.
    int64_t header;     // A row, or -1.
    int64_t columns, shape_column;
    const char *first_shape;
    // For points, `shape_column` runs east and this one north; else it is -1.
    int64_t north_column;
    alt_io_axis east;
} table;

// How many characters of `text` are the name of a geometry type and the bracket after it.
static size_t wkt_opening(const char *text)
{
    static const char *const types[] = {"POINT",          "LINESTRING",    "POLYGON",
                                        "CIRCULARSTRING", "COMPOUNDCURVE", "CURVEPOLYGON",
                                        "CURVE",          "SURFACE",       "GEOMETRYCOLLECTION"};
    const char *at = text + (STARTS_WITH_CI(text, "MULTI") ? 5 : 0);
    for (int32_t i = 0; i < ALT_COUNT(types); i++) {
        if (!STARTS_WITH_CI(at, types[i])) continue;
        const char *rest = at + strlen(types[i]);
        rest += strspn(rest, " ZMzm");
        if (*rest == '(' && strchr("(-+.0123456789CLPclp", rest[1 + strspn(rest + 1, " ")]))
            return (size_t)(rest - text) + 1;
    }
    return 0;
}

// Past PostGIS's "SRID=n;".
static const char *skip_srid(const char *text)
{
    if (!STARTS_WITH_CI(text, "SRID=")) return text;
    const char *end = text + strspn(text, "SRIDsrid=0123456789");
    return *end == ';' ? end + 1 : text;
}

// Where the geometry that starts at `text` ends, as its commas separate no cells.
static const char *skip_wkt(const char *text)
{
    const char *start = skip_srid(text);
    size_t opening = wkt_opening(start);
    const char *at = start + opening;
    int depth = opening > 0;
    for (; depth > 0 && *at && *at != '\n' && *at != '\r'; at++)
        depth += (*at == '(') - (*at == ')');
    return opening && depth == 0 ? at : text;
}

// For a table with no WKT. Where there are semicolons or tabs, commas are decimal ones.
static char separator_of_numbers(const char *text)
{
    for (const char *mark = "\t;|,"; *mark; mark++) {
        const char *first = strchr(text, *mark), *rest = first ? strchr(first, '\n') : NULL;
        if (rest && strchr(rest, *mark)) return *mark;
    }
    return strchr(text, ',') ? ',' : ' ';
}

// The separator is whatever stands beside the first geometry.
static char find_separator(const char *text)
{
    for (const char *at = text; *at; at++) {
        const char *after = skip_wkt(at), *before = at;
        if (after == at) continue;
        after += strspn(after, "\" ");
        if (*after && strchr(",;\t|", *after)) return *after;
        while (before > text && strchr("\" ", before[-1])) before--;
        if (before > text && strchr(",;\t|", before[-1])) return before[-1];
        return ',';
    }
    return separator_of_numbers(text);
}

// Takes the quotes off in place. NULL if they are never closed.
static char *unquote(char *at, int64_t *line)
{
    char *to = at++;
    for (; *at != '"' || *++at == '"'; at++) {
        if (!*at) return NULL;
        *line += *at == '\n';
        *to++ = *at;
    }
    *to = '\0';
    return at;
}

// Gives the character that ended the cell, which it may have overwritten; or -1.
static int read_cell(const table *t, char **at, int64_t *line, cell *out)
{
    const char stops[] = {t->separator, '\r', '\n', '\0'};
    char *start = *at + strspn(*at, " ");
    *out = (cell){start, *start == '"'};
    char *end = out->quoted ? unquote(start, line) : start + (skip_wkt(start) - start);
    if (!end) return -1;
    end += strcspn(end, stops);
    int stop = (unsigned char)*end;
    *at = end + (stop != 0) + (stop == '\r' && end[1] == '\n');
    while (!out->quoted && end > start && (end[-1] == ' ' || end[-1] == '\t')) end--;
    *end = '\0';
    return stop;
}

static allot_status split(table *t)
{
    char *at = t->source->text.items;
    for (int64_t line = 1; *at; line++) {
        row r = {t->cells.count, 0, line};
        for (int stop = (unsigned char)t->separator; stop == (unsigned char)t->separator;) {
            cell c;
            if ((stop = read_cell(t, &at, &line, &c)) < 0)
                return alt_io_fail(t->source->io, ALLOT_BAD_FILE,
                                   "%s: line %lld has a quotation mark that is never closed",
                                   t->source->path, (long long)r.line);
            ALT_NEED(ALT_PUSH(ALT_HEAP, t->cells, c));
            if (*c.text || c.quoted) r.count = t->cells.count - r.first;
        }
        bool empty = true;
        for (int64_t i = 0; i < r.count; i++)
            empty &= alt_io_is_blank(t->cells.items[r.first + i].text);
        if (!empty) ALT_NEED(ALT_PUSH(ALT_HEAP, t->rows, r));
    }
    return ALLOT_OK;
}

static cell cell_at(const table *t, int64_t r, int64_t column)
{
    if (r < 0 || column >= t->rows.items[r].count) return (cell){"", false};
    return t->cells.items[t->rows.items[r].first + column];
}

// Turns the cell's no-break spaces into plain ones, in place.
static const char *wkt_at(const table *t, int64_t r, int64_t column)
{
    char *text = cell_at(t, r, column).text;
    for (char *space = text; (space = strstr(space, "\xC2\xA0"));) space[0] = space[1] = ' ';
    return skip_srid(text + strspn(text, " \t"));
}

// Of the rows above the first geometry, some may be a title and some may be faulty data. The header
// is the one that calls the column by a usual name, or else the first of the longest.
static int64_t header_above(const table *t, int64_t first_data)
{
    static const char *const names[] = {"wkt",      "geometry", "geom",         "the_geom", "shape",
                                        "wkt_geom", "geom_wkt", "geometry_wkt", NULL};
    int64_t longest = -1;
    for (int64_t r = 0; r < first_data; r++) {
        if (alt_io_among(cell_at(t, r, t->shape_column).text, names)) return r;
        if (longest < 0 || t->rows.items[r].count > t->rows.items[longest].count) longest = r;
    }
    return longest;
}

static bool is_header_of_points(table *t, int64_t r)
{
    int64_t columns[ALT_IO_NO_AXIS + 1] = {-1, -1, -1, -1, -1};
    for (int64_t c = t->rows.items[r].count - 1; c >= 0; c--)
        columns[alt_io_axis_named(cell_at(t, r, c).text)] = c;
    // Degrees need no system to be stated, so they are taken where a table has both.
    bool degrees = columns[ALT_IO_LONGITUDE] >= 0 && columns[ALT_IO_LATITUDE] >= 0;
    bool grid = columns[ALT_IO_EASTING] >= 0 && columns[ALT_IO_NORTHING] >= 0;
    OGRSpatialReferenceH stated = t->source->io->plane.stated;
    if (!degrees && !grid) return false;
    t->east =
        degrees && !(grid && stated && OSRIsProjected(stated)) ? ALT_IO_LONGITUDE : ALT_IO_EASTING;
    t->shape_column = columns[t->east];
    t->north_column = columns[t->east + 1];
    t->header = r;
    t->columns = t->rows.items[r].count;
    return t->columns <= MOST_COLUMNS;
}

// Two numbers to a line need no header.
static bool is_bare_list(table *t)
{
    double number;
    for (int64_t r = 0; r < t->rows.count; r++)
        if (t->rows.items[r].count != 2 || !allot_io_read_number(cell_at(t, r, 0).text, &number))
            return false;
    t->header = -1;
    t->shape_column = 0;
    t->north_column = 1;
    t->columns = 2;
    t->east = ALT_IO_EASTING;
    return t->rows.count > 0;
}

static allot_status find_header(table *t)
{
    for (int64_t r = 0; r < t->rows.count && r < ROWS_SEARCHED; r++)
        for (int64_t c = 0; c < t->rows.items[r].count; c++) {
            if (!strchr(cell_at(t, r, c).text, '(') || !wkt_opening(wkt_at(t, r, c))) continue;
            t->shape_column = c;
            t->first_shape = cell_at(t, r, c).text;
            t->header = header_above(t, r);
            t->columns = ALT_MAX(c + 1, t->rows.items[ALT_MAX(t->header, 0)].count);
            if (t->columns <= MOST_COLUMNS) return ALLOT_OK;
            return alt_io_fail(t->source->io, ALLOT_BAD_FILE, "%s has over %d columns",
                               t->source->path, MOST_COLUMNS);
        }
    for (int64_t r = 0; r < t->rows.count && r < ROWS_SEARCHED; r++)
        if (is_header_of_points(t, r)) return ALLOT_OK;
    if (is_bare_list(t)) return ALLOT_OK;
    return alt_io_fail(
        t->source->io, ALLOT_BAD_FILE,
        "%s has no column of WKT, such as LINESTRING (0 0, 100 0), and none that are "
        "headed x and y, easting and northing, or lon and lat",
        t->source->path);
}

static allot_status check_row_lengths(const table *t)
{
    for (int64_t r = t->header + 1; r < t->rows.count; r++)
        for (int64_t c = t->columns; c < t->rows.items[r].count; c++)
            if (!alt_io_is_blank(cell_at(t, r, c).text))
                return alt_io_fail(t->source->io, ALLOT_BAD_FILE,
                                   "%s: line %lld has more cells than the header; put quotation "
                                   "marks round text with \"%c\" in it",
                                   t->source->path, (long long)t->rows.items[r].line, t->separator);
    return ALLOT_OK;
}

// A column is of numbers only if that loses nothing: 007 and 1,234 stay text.
static OGRFieldType type_of(const table *t, int64_t column)
{
    OGRFieldType type = OFTInteger64;
    bool any = false;
    for (int64_t r = t->header + 1; r < t->rows.count; r++) {
        cell c = cell_at(t, r, column);
        const char *digits = c.text + (*c.text == '-'), *comma = strchr(digits, ',');
        double number;
        if (!*c.text) continue;
        if (c.quoted || !allot_io_read_number(c.text, &number) || *digits == '+' ||
            (digits[0] == '0' && digits[1] >= '0' && digits[1] <= '9') ||
            (comma && strlen(comma) == 4) || strspn(digits, "0123456789") > 18)
            return OFTString;
        if (digits[strspn(digits, "0123456789")]) type = OFTReal;
        any = true;
    }
    return any ? type : OFTString;
}

// Without the apostrophe that keeps a spreadsheet from running it.
static const char *plain_text(cell c)
{
    return c.text + (*c.text == '\'' && alt_io_is_formula(c.text));
}

// A corner that was skipped would give another site, so a point that cannot be read is an error.
static allot_status read_shape(const table *t, int64_t r, OGRGeometryH *out)
{
    *out = NULL;
    if (t->north_column < 0) {
        char *wkt = (char *)wkt_at(t, r, t->shape_column);
        if (OGR_G_CreateFromWkt(&wkt, NULL, out) != OGRERR_NONE) *out = NULL;
        return ALLOT_OK;
    }
    const char *east = cell_at(t, r, t->shape_column).text,
               *north = cell_at(t, r, t->north_column).text;
    double x, y;
    if (!alt_io_read_coordinate(east, t->east, t->separator == ';', &x) ||
        !alt_io_read_coordinate(north, t->east + 1, t->separator == ';', &y))
        return alt_io_fail(
            t->source->io, ALLOT_BAD_FILE,
            "%s: line %lld has \"%.40s\" and \"%.40s\", where two coordinates are needed",
            t->source->path, (long long)t->rows.items[r].line, east, north);
    ALT_NEED(*out = OGR_G_CreateGeometry(wkbPoint));
    OGR_G_SetPoint_2D(*out, 0, x, y);
    return ALLOT_OK;
}

static allot_status add_row(const table *t, OGRLayerH layer, int64_t r)
{
    OGRGeometryH geometry;
    ALT_TRY(read_shape(t, r, &geometry));
    OGRFeatureH feature = OGR_F_Create(OGR_L_GetLayerDefn(layer));
    if (!feature) OGR_G_DestroyGeometry(geometry);
    ALT_NEED(feature);
    OGR_F_SetFID(feature, t->rows.items[r].line);
    OGR_F_SetGeometryDirectly(feature, geometry);
    for (int column = 0, field = 0; column < t->columns; column++) {
        if (column == t->shape_column || column == t->north_column) continue;
        cell c = cell_at(t, r, column);
        double number;
        if (OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, field)) == OFTReal &&
            allot_io_read_number(c.text, &number))
            OGR_F_SetFieldDouble(feature, field, number);
        else if (*c.text ||
                 (c.quoted && OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, field)) == OFTString))
            OGR_F_SetFieldString(feature, field, plain_text(c));
        field++;
    }
    OGRErr error = OGR_L_CreateFeature(layer, feature);
    OGR_F_Destroy(feature);
    return error ? ALLOT_NO_MEMORY : alt_io_check_cancel(t->source->io);
}

// ESRI's old form, or any WKT. That may be spread over lines, after a byte-order mark.
static bool read_prj(OGRSpatialReferenceH system, char **lines)
{
    char text[1 << 14] = "";
    for (char **line = lines; *line; line++) CPLStrlcat(text, *line, sizeof text);
    char *wkt = text + strspn(text, "\xEF\xBB\xBF ");
    return OSRImportFromESRI(system, lines) == OGRERR_NONE ||
           OSRImportFromWkt(system, &wkt) == OGRERR_NONE;
}

// From the first geometry's SRID, or else a .prj beside the file. NULL if there is neither.
static OGRSpatialReferenceH find_system(const table *t, const char *file)
{
    OGRSpatialReferenceH system = OSRNewSpatialReference(NULL);
    const char *first = t->first_shape;
    char **lines = CSLLoad2(CPLResetExtension(file, "prj"), 1000, 100000, NULL);
    bool coded = first != skip_srid(first);
    long code = coded ? strtol(first + strcspn(first, "0123456789"), NULL, 10) : 0;
    bool found = coded ? code < INT32_MAX && OSRImportFromEPSG(system, (int)code) == OGRERR_NONE
                       : lines && read_prj(system, lines);
    if (!found && (coded ? code != 0 : lines != NULL))
        alt_io_note_bad_system(t->source, coded ? "SRID" : ".prj");
    CSLDestroy(lines);
    if (found) (void)alt_io_system_identify(&system);
    if (found) return system;
    OSRRelease(system);
    return NULL;
}

static allot_status build(const table *t, const char *file)
{
    allot_io_source *source = t->source;
    source->dataset = GDALCreate(GDALGetDriverByName("Memory"), "", 0, 0, 0, GDT_Unknown, NULL);
    ALT_NEED(source->dataset);
    OGRSpatialReferenceH system = find_system(t, file);
    source->has_degrees = t->north_column >= 0 && t->east == ALT_IO_LONGITUDE;
    if (source->has_degrees && !(system && OSRIsGeographic(system))) {
        alt_io_system_free(system);
        system = alt_io_system_degrees();
    }
    OGRLayerH layer =
        GDALDatasetCreateLayer(source->dataset, CPLGetBasename(file), system, wkbUnknown, NULL);
    if (system) OSRRelease(system);
    ALT_NEED(layer);
    for (int column = 0; column < t->columns; column++) {
        if (column == t->shape_column || column == t->north_column) continue;
        const char *name = plain_text(cell_at(t, t->header, column));
        OGRFieldDefnH field =
            OGR_Fld_Create(*name ? name : CPLSPrintf("field_%d", column + 1), type_of(t, column));
        OGRErr error = OGR_L_CreateField(layer, field, FALSE);
        OGR_Fld_Destroy(field);
        ALT_NEED(error == OGRERR_NONE);
    }
    for (int64_t r = t->header + 1; r < t->rows.count; r++) ALT_TRY(add_row(t, layer, r));
    return ALLOT_OK;
}

allot_status alt_io_open_csv(allot_io_source *source, const char *file)
{
    table t = {.source = source,
               .separator = find_separator(source->text.items),
               .first_shape = "",
               .north_column = -1};
    allot_status status = split(&t);
    if (status == ALLOT_OK) status = find_header(&t);
    if (status == ALLOT_OK) status = check_row_lengths(&t);
    if (status == ALLOT_OK) status = build(&t, file);
    free(t.cells.items);
    free(t.rows.items);
    return status;
}

// ---- Tables with no geometry

static allot_status copy_row(const table *t, int64_t r, allot_io_layer *layer)
{
    allot_value *values = ALT_ZEROED(&layer->arena, allot_value, t->columns);
    ALT_NEED(values);
    for (int64_t c = 0; c < t->columns; c++) {
        const char *text = alt_arena_text(&layer->arena, plain_text(cell_at(t, r, c)));
        ALT_NEED(text);
        if (r == t->header) layer->fields[c] = (allot_field){text, ALLOT_TYPE_TEXT};
        else if (*text) values[c] = alt_io_text(text);
    }
    if (r == t->header) return ALLOT_OK;
    ALT_NEED(ALT_PUSH(ALT_HEAP, layer->features,
                      (allot_io_feature){.id = t->rows.items[r].line, .values = values}));
    return ALLOT_OK;
}

// A title above the header has one cell.
static allot_status read_table(table *t, const char *path, allot_io_layer *layer)
{
    allot_io_source *source = t->source;
    ALT_NEED(source->path = layer->path = alt_arena_text(&layer->arena, alt_io_shown_path(path)));
    ALT_TRY(alt_io_read_text(source->io, path, &source->text));
    t->separator = separator_of_numbers(source->text.items);
    ALT_TRY(split(t));
    while (t->header < t->rows.count && t->rows.items[t->header].count < 2) t->header++;
    if (t->header + 1 >= t->rows.count || t->rows.items[t->header].count > MOST_COLUMNS)
        return alt_io_fail(source->io, ALLOT_BAD_FILE,
                           "%s must be a CSV table, with a line of names above its other lines",
                           layer->path);
    t->columns = layer->field_count = (int32_t)t->rows.items[t->header].count;
    ALT_TRY(check_row_lengths(t));
    ALT_NEED(layer->fields = ALT_NEW(&layer->arena, allot_field, t->columns));
    for (int64_t r = t->header; r < t->rows.count; r++) ALT_TRY(copy_row(t, r, layer));
    return ALLOT_OK;
}

allot_status alt_io_read_table(allot_io *io, const char *path, allot_io_layer **out)
{
    ALT_NEED(*out = malloc(sizeof **out));
    **out =
        (allot_io_layer){.io = io, .format = ALT_IO_CSV, .units = allot_context_units(io->context)};
    table t = {.source = &(allot_io_source){.io = io}};
    allot_status status = read_table(&t, path, *out);
    free(t.source->text.items);
    free(t.cells.items);
    free(t.rows.items);
    if (status == ALLOT_OK) return ALLOT_OK;
    allot_io_layer_free(*out);
    *out = NULL;
    return status;
}
