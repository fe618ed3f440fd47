// Files of every text format, and exports of OpenStreetMap, that are valid but for a few values, in
// any encoding or compression. GDAL parses most of them; what is tried here is our reading of its
// features: shapes, units, systems, widths, tags, lists and the parameters in fields.
#include "program/folder.h"

#include <bzlib.h>
#include <cpl_vsi.h>
#include <iconv.h>
#include <string.h>

enum { ROOM = 4096 };

// What stands between two backquotes may be replaced.
static const struct {
    const char *path, *text;
} forms[] = {
    {"case.geojson",
     "{\"type\":\"FeatureCollection\",\"features\":[{\"type\":\"Feature\",\"properties\":{"
     "\"`width`\":`12`,\"`street_id`\":`1`,\"`access`\":\"`1`\",\"`bridge`\":[`1`],"
     "\"`streetWidth`\":\"`20 ft`\",\"`sidewalkWidthLeft`\":`2`},\"geometry\":{\"type\":"
     "\"`MultiLineString`\",\"coordinates\":[[[`500`,`0`],[`570`,`0`],[570,`50`]],"
     "[[570,50],[500,`50`],[500,0]]]}}]}"},
    {"case.geojson",
     "{\"type\":\"Feature\",\"properties\":{\"`street_widths`\":[`10`,`0`,8,8,`0`,0,0],"
     "\"`block_id`\":`4`,\"`block_seed`\":`7`,\"`street_ids`\":\"`1,2,3,4,0,0,0`\",\"`resources`\":"
     "\"`,,,,water,,`\",\"`style`\":\"`offset`\",\"`area_max`\":`500`,\"`edge_roles`\":\"`front`\","
     "\"`storeys`\":`2`},\"geometry\":{\"type\":\"GeometryCollection\",\"geometries\":[{\"type\":"
     "\"`Polygon`\",\"coordinates\":[[[`500`,`0`],[`570`,`0`],[570,`50`],[500,50],[500,0]],"
     "[[520,20],[`530`,`30`],[540,20],[520,20]]]}]}}"},
    {"case.csv", "`Title`\n`WKT`;`highway`;`osm_id`;`lanes`;`width`;`oneway`\n"
                 "`CIRCULARSTRING` (500 0,`540` `-20`,580 0);`primary`;1;`3`;`7,5`;`yes`\n"
                 "`LINESTRING` (580 0,`540` `60`,500 0);`trunk_link`;2;;`20'6\"`;\n"},
    {"case.dxf",
     "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n`2`\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n"
     "0\nLWPOLYLINE\n8\n`blocks`\n90\n4\n70\n`1`\n10\n`500`\n20\n`0`\n42\n`0.3`\n10\n700\n"
     "20\n0\n10\n`700`\n20\n`150`\n10\n500\n20\n150\n0\n`ARC`\n8\n`streets`\n10\n600\n20\n"
     "`300`\n40\n`80`\n50\n0\n51\n360\n0\nENDSEC\n0\nEOF\n"},
    {"case.osm",
     "<osm version='0.6'><node id='1' lat='`50`' lon='`8`'/><node id='2' lat='50' lon='8.001'/>"
     "<node id='`-3`' lat='`50.0005`' lon='8.001'/><way id='`1`'><nd ref='1'/><nd ref='`2`'/>"
     "<nd ref='-3'/><nd ref='1'/><tag k='`highway`' v='`primary`'/><tag k='`width`' v='`7 m`'/>"
     "<tag k='`lanes`' v='`2`'/><tag k='`junction`' v='`roundabout`'/></way></osm>"},
    {"case.kml",
     "<kml xmlns='http://www.opengis.net/kml/2.2'><Placemark><name>`Mill`</name><ExtendedData>"
     "<Data name='`lots`'><value>`3`</value></Data></ExtendedData><Polygon><outerBoundaryIs>"
     "<LinearRing><coordinates>`179.9995`,`0` `-179.9995`,0 -179.9995,`0.0005` 179.9995,0"
     "</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>"},
    {"case.gml", "<`c` xmlns:gml='http://www.opengis.net/gml' `schemaLocation`='`a`'><gml:featur"
                 "eMember><b><`lots`>`3`</lots><shape><gml:Polygon srsName='`EPSG:32633`'><gml:o"
                 "uterBoundaryIs><gml:LinearRing><gml:coordinates>`500`,`0` 590,0 `590`,50 500,0"
                 "</gml:coordinates></gml:LinearRing></gml:outerBoundaryIs></gml:Polygon></shape"
                 "></b></gml:featureMember></c>"},
    {"case.json",
     "{\"`geometryType`\":\"esriGeometryPolygon\",\"spatialReference\":{\"`wkid`\":`32633`},"
     "\"fields\":[],\"`features`\":[{\"attributes\":{},\"geometry\":{\"rings\":[[[`500`,`0`],["
     "500,50],[`590`,50],[500,0]]]}}],\"exceededTransferLimit\":`true`}"},
    {"case.topojson",
     "{\"type\":\"`Topology`\",\"`objects`\":{\"a\":{\"type\":\"`Polygon`\",\"arcs\":[[`0`]]}},\"ar"
     "cs\":[[[`9`,`45`],[9.001,45],[`9`,45.001],[9,45]]]}"},
    {"case.mif",
     "Version 300\nCoordSys NonEarth Units \"`ft`\" Bounds (0,0) (9000,9000)\nColumns `0"
     "`\nData\nRegion `1`\n`4`\n`500` `0`\n800 0\n`800` 150\n500 0\n"},
    {"case.csv", "WKT;`osmid`;highway;`lanes`;other_tags\n`LINESTRING` (500 0,580 0,`540` 60);1;["
                 "`'road'`, `nan`];[`'2'`,`3`];`'oneway'`=>`'yes'`,'`sidewalk`'=>'`left`'\nLINEST"
                 "RING (540 60,500 0);2;`primary`;;\nLINESTRING (540 -9,`540` 70);3;;;`railway`=>"
                 "`rail`\n"},
    {"case.csv", "WKT;osm_id;`fclass`;oneway;tunnel;layer\nLINESTRING (500 0,580 0,`540` 60,500 0"
                 ");1;`primary`;`F`;`F`;`0`\n`POLYGON` ((530 9,550 9,`540` 20,530 9));2;`water`;;"
                 ";\n"},
    {"case.geojson",
     "{\"type\":\"Feature\",\"properties\":{\"subtype\":\"`road`\",\"class\":\"`primary`\",\"subcla"
     "ss\":\"`link`\",\"names\":{\"primary\":`null`},\"road_flags\":[{\"values\":[\"`is_bridge`\""
     "],\"between\":[`0.2`,`0.5`]}],\"width_rules\":[{\"value\":`8`,\"between\":[`0`,`0.5`]}"
     "],\"access_restrictions\":[{\"access_type\":\"denied\",\"when\":{\"heading\":\"`backward`"
     "\"}}]},\"geometry\":{\"type\":\"LineString\",\"coordinates\":[[`500`,`0`],[580,0],[`540"
     "`,60],[500,0]]}}"}};

static size_t fill(bytes *b, const char *form, char *text)
{
    int gaps = 0, length = 0;
    for (const char *at = form; *at; at++) gaps += *at == '`';
    uint64_t changed = 0;
    for (int changes = take(b) % 5; changes > 0; changes--)
        changed |= UINT64_C(1) << take(b) % (gaps / 2 + 1);
    for (int part = 0; *form; part++) {
        int span = (int)strcspn(form, "`");
        bool replaced = part % 2 && changed >> part / 2 & 1;
        length += snprintf(text + length, ROOM - (size_t)length, "%.*s", replaced ? ROOM : span,
                           replaced ? take_text(b) : form);
        form += span + (form[span] != 0);
    }
    return (size_t)length;
}

// As two streams. A wrong length or byte spoils the file.
static void put_packed(bytes *b, const char *path, char *text, size_t length)
{
    char packed[4 * ROOM];
    unsigned first = take(b) % ((unsigned)length + 1), sizes[] = {2 * ROOM, 2 * ROOM};
    assert_int_equal(BZ2_bzBuffToBuffCompress(packed, &sizes[0], text, first, 1, 0, 0), BZ_OK);
    assert_int_equal(BZ2_bzBuffToBuffCompress(packed + sizes[0], &sizes[1], text + first,
                                              (unsigned)length - first, 1, 0, 0),
                     BZ_OK);
    size_t size = sizes[0] + sizes[1];
    uint8_t harm = take(b) % 4;
    if (harm == 1) size -= take(b) % size;
    if (harm == 2) packed[take(b) % size] ^= 1;
    put_file(path, packed, size);
}

// It ends at the first character that cannot be converted.
static void put_encoded(bytes *b, const char *path, char *text, size_t length)
{
    static const char *const encodings[] = {"UTF-16",   "UTF-16LE", "UTF-16BE", "UTF-32",
                                            "UTF-32LE", "UTF-32BE", "CP1252"};
    char encoded[4 * ROOM + 4], *to = encoded;
    size_t room = sizeof encoded;
    iconv_t converter = iconv_open(TAKE_FROM(b, encodings), "UTF-8");
    (void)iconv(converter, &text, &length, &to, &room);
    iconv_close(converter);
    size_t size = (size_t)(to - encoded), cut = take(b) % 16;
    put_file(path, encoded, size - (cut < 4 && cut < size ? cut : 0));
}

// A GeoPackage in an archive, of which a byte may be spoilt.
static void zip_and_read(bytes *b)
{
    GByte *data;
    vsi_l_offset size;
    assert_true(VSIIngestFile(NULL, "out.gpkg", &data, &size, -1));
    data[take(b) % size] ^= take(b);
    VSILFILE *file = VSIFOpenL("/vsizip/out.zip/out.gpkg", "wb");
    assert_true(file && VSIFWriteL(data, 1, size, file) == size && VSIFCloseL(file) == 0);
    VSIFree(data);
    passed(inside_run("subdivide out.zip --lots 2"));
}

// Whatever was written must be read again.
static void write_and_read(bytes *b, const char *path)
{
    static const char *const endings[] = {"shp", "shp.zip", "fgb", "csv", "gpkg"};
    const char *ending = TAKE_FROM(b, endings);
    char line[128];
    (void)snprintf(line, sizeof line, "subdivide %s --output-layer blocks -o out.%s", path, ending);
    show("%s\n", line);
    if (!passed(inside_run(line))) return;
    inside_patience = -1;
    (void)snprintf(line, sizeof line, "subdivide out.%s --lots 2", ending);
    must(inside_run(line));
    if (strcmp(ending, "gpkg") == 0) zip_and_read(b);
}

static void run(bytes *b)
{
    static const int often[] = {0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12};
    static const char *const commands[] = {"subdivide %s -o out.csv",
                                           "blocks %s -o out.dxf",
                                           "subdivide blocks.csv --streets %s",
                                           "subdivide streets.csv --zones %s",
                                           "massing %s",
                                           "blocks streets.csv --exclude %s",
                                           NULL,
                                           NULL};
    char text[ROOM], line[128];
    int which = TAKE_FROM(b, often);
    const char *path = forms[which].path, *command = TAKE_FROM(b, commands);
    size_t length = fill(b, forms[which].text, text);
    show("%s\n", text);
    bool plain = take(b) % 4 != 1;
    put_samples();
    if (plain) put_file(path, text, length);
    else if (strcmp(path, "case.osm") == 0) put_packed(b, path = "case.osm.bz2", text, length);
    else put_encoded(b, path, text, length);
    if (!command) {
        write_and_read(b, path);
        return;
    }
    (void)snprintf(line, sizeof line, command, path);
    show("%s\n", line);
    passed(inside_run(line));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    return in_empty_folder(run, data, size);
}
