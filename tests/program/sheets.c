// Plan sheets. Labels are judged by their ink, which Cairo's own text calls measure and GEOS tests.
#include "support/sheet_town.h"

#include <cairo.h>
#include <cpl_minixml.h>
#include <cpl_string.h>
#include <gdal.h>
#include <ogr_api.h>

enum { MOST_LABELS = 1000 };

typedef struct {
    char text[64];
    OGRGeometryH ink; // On the ground.
    bool number, area, length;
} label;

typedef struct {
    label all[MOST_LABELS];
    int count, numbers, areas, lengths;
} labels;

static double attribute(const CPLXMLNode *node, const char *name)
{
    return CPLAtof(CPLGetXMLValue(node, name, "0"));
}

// `middle` is where TOWN_MIDDLE is on the paper.
static OGRGeometryH ink_of(const CPLXMLNode *text, cairo_t *cairo, allot_point middle, double scale)
{
    bool bold = *CPLGetXMLValue(text, "font-weight", ""),
         italic = *CPLGetXMLValue(text, "font-style", "");
    cairo_select_font_face(cairo, "Liberation Sans",
                           italic ? CAIRO_FONT_SLANT_ITALIC : CAIRO_FONT_SLANT_NORMAL,
                           bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cairo, 1000);
    cairo_text_extents_t e;
    cairo_text_extents(cairo, CPLGetXMLValue(text, NULL, ""), &e);
    assert_string_equal(CPLGetXMLValue(text, "text-anchor", ""), "middle");
    double size = attribute(text, "font-size") / 1000;
    double angle = CPLAtof(CPLGetXMLValue(text, "transform", "rotate(0") + 7) * M_PI / 180;
    assert_true(size >= 0.00174 && fabs(angle) < 95 * M_PI / 180); // Legible, and the right way up.
    OGRGeometryH ring = OGR_G_CreateGeometry(wkbLinearRing), box = OGR_G_CreateGeometry(wkbPolygon);
    for (int i = 0; i < 5; i++) {
        double x = size * (e.x_bearing - e.x_advance / 2 + (i == 1 || i == 2) * e.width);
        double y = size * (e.y_bearing + (i == 2 || i == 3) * e.height);
        double right = attribute(text, "x") + x * cos(angle) - y * sin(angle) - middle.x;
        double down = attribute(text, "y") + x * sin(angle) + y * cos(angle) - middle.y;
        OGR_G_AddPoint_2D(ring, EAST + 110 + right * scale / 1000,
                          NORTH + 75 - down * scale / 1000);
    }
    OGR_G_AddGeometryDirectly(box, ring);
    return box;
}

static void read_labels(const char *path, double scale, labels *out)
{
    CPLXMLNode *root = CPLParseXMLString(load(path));
    assert_non_null(root);
    const CPLXMLNode *frame = CPLGetXMLNode(root, "clipPath.rect"), *plan = root->psChild;
    while (!*CPLGetXMLValue(plan, "clip-path", "")) plan = plan->psNext;
    allot_point middle = {attribute(frame, "x") + attribute(frame, "width") / 2,
                          attribute(frame, "y") + attribute(frame, "height") / 2};
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 1, 1);
    cairo_t *cairo = cairo_create(surface);
    out->count = out->numbers = out->areas = out->lengths = 0;
    for (const CPLXMLNode *node = plan->psChild; node; node = node->psNext) {
        if (node->eType != CXT_Element || strcmp(node->pszValue, "text") != 0) continue;
        assert_true(out->count < MOST_LABELS);
        label *l = &out->all[out->count++];
        CPLStrlcpy(l->text, CPLGetXMLValue(node, NULL, ""), sizeof l->text);
        l->ink = ink_of(node, cairo, middle, scale);
        bool figures = !l->text[strspn(l->text, "0123456789.")];
        out->lengths += l->length = figures && strchr(l->text, '.');
        out->numbers += l->number =
            figures && !l->length && strcmp(CPLGetXMLValue(node, "fill", ""), "#1c1c1e") == 0;
        out->areas += l->area = strstr(l->text, " m²") != NULL;
    }
    cairo_destroy(cairo);
    cairo_surface_destroy(surface);
    CPLDestroyXMLNode(root);
}

// A lot's labels lie wholly inside it, and say what the file does. Street names lie in no lot.
static void judge_against_lots(const labels *found)
{
    GDALDatasetH file = GDALOpenEx("town.gpkg", GDAL_OF_VECTOR, NULL, NULL, NULL);
    OGRLayerH lots = GDALDatasetGetLayerByName(file, "parcels");
    int inside = 0;
    for (OGRFeatureH lot; (lot = OGR_L_GetNextFeature(lots)); OGR_F_Destroy(lot)) {
        OGRGeometryH shape = OGR_F_GetGeometryRef(lot);
        for (const label *l = found->all; l < found->all + found->count; l++) {
            if (!OGR_G_Intersects(shape, l->ink)) continue;
            assert_null(strstr(l->text, "R.O.W."));
            assert_null(strstr(l->text, "STREET"));
            if (!l->number && !l->area && !l->length) continue;
            if (!OGR_G_Contains(shape, l->ink)) fail_msg("\"%s\" crosses a lot line", l->text);
            inside++;
            char figures[64], *to = figures;
            for (const char *c = l->text; (*to = *c); c++) to += *c != ',';
            if (l->area) assert_near(CPLAtof(figures), OGR_G_Area(shape), 0.5001);
            if (l->number)
                assert_string_equal(
                    l->text, OGR_F_GetFieldAsString(lot, OGR_F_GetFieldIndex(lot, "lot_number")));
        }
    }
    assert_int_equal(inside, found->numbers + found->areas + found->lengths);
    GDALClose(file);
}

static void labels_stay_in_their_lots_never_collide_and_thin_out(void **state)
{
    (void)state;
    static const int scales[] = {500, 1000, 1500, 2500, 5000, 15000};
    static labels found;
    for (int seed = 1; seed <= 2; seed++) {
        make_sheet_town("Elm Walk", seed == 1 ? "--seed 1" : "--style recursive --irregularity 1");
        int lots =
            (int)CPLAtof(sql("town.gpkg", "SELECT count(*) FROM parcels WHERE lot_number > 0"));
        int before = MOST_LABELS;
        for (size_t k = 0; k < sizeof scales / sizeof *scales; k++) {
            runs(text_of("render town.gpkg --labels --sheet A1 --scale 1:%d --center " TOWN_MIDDLE
                         " -o a.svg --overwrite",
                         scales[k]));
            read_labels("a.svg", scales[k], &found);
            judge_against_lots(&found);
            for (int i = 0; i < found.count; i++) {
                for (int j = i + 1; j < found.count; j++)
                    if (OGR_G_Intersects(found.all[i].ink, found.all[j].ink))
                        fail_msg("\"%s\" meets \"%s\"", found.all[i].text, found.all[j].text);
                OGR_G_DestroyGeometry(found.all[i].ink);
            }
            if (scales[k] <= 1000)
                assert_true(found.numbers == lots && found.areas >= lots &&
                            found.lengths > 2 * lots);
            if (scales[k] == 2500) assert_true(found.numbers > 0.9 * lots && found.lengths == 0);
            if (scales[k] == 15000) assert_int_equal(found.numbers + found.areas, 0);
            assert_true(found.count <= before);
            before = found.count;
        }
    }
}

// A block of 120 by 60 m, cut in two.
static void make_two_lots(void)
{
    save("in.csv", "WKT\n\"POLYGON ((1000 2000,1120 2000,1120 2060,1000 2060,1000 2000))\"\n");
    runs("subdivide in.csv --crs local --lots 2 -o two.gpkg");
}

static void labels_say_the_true_sizes_in_either_unit(void **state)
{
    (void)state;
    make_two_lots();
    runs("render two.gpkg --labels --setback-front 7 -o m.svg");
    static const char *const metric[] = {">3,600 m²<",    ">60.00<",
                                         ">SCALE 1:400<", ">A3<",
                                         "front 7 m",     "width=\"420mm\" height=\"297mm\"",
                                         ">Lots<",        ">Mean lot<"};
    for (size_t i = 0; i < sizeof metric / sizeof *metric; i++)
        assert_has(load("m.svg"), metric[i]);
    runs("render two.gpkg --labels --units ft --sheet arch-d --scale 1in=20ft -o ft.svg");
    static const char *const feet[] = {">38,750 ft²<", ">196.85'<", ">SCALE 1\" = 20'<", "assumed",
                                       "width=\"914.40mm\" height=\"609.60mm\""};
    for (size_t i = 0; i < sizeof feet / sizeof *feet; i++) assert_has(load("ft.svg"), feet[i]);
}

// Poppler draws the page at 10 dots to the millimetre, and the lots are measured in that picture.
static void the_pdf_is_true_to_scale(void **state)
{
    (void)state;
    if (!has_tool("pdftoppm -v")) skip();
    make_two_lots();
    runs("render two.gpkg --sheet A4 --scale 1:750 -o a.pdf");
    assert_has(output_of("pdfinfo a.pdf"), "841.89 x 595.276 pts");
    output_of("pdftoppm -r 254 -gray -singlefile -x 150 -y 150 -W 2000 -H 1800 a.pdf a");
    GDALDatasetH picture = GDALOpen("a.pgm", GA_ReadOnly);
    static unsigned char dots[1800][2000];
    assert_int_equal(GDALDatasetRasterIO(picture, GF_Read, 0, 0, 2000, 1800, dots, 2000, 1800,
                                         GDT_Byte, 1, NULL, 0, 0, 0),
                     CE_None);
    GDALClose(picture);
    int across = 0, down = 0;
    for (int x = 0; x < 2000; x++) across += dots[900][x] < 255;
    for (int y = 0; y < 1800; y++) down += dots[y][600] < 255;
    // 160 by 80 mm, and the width of a line.
    assert_near(across, 1602, 2);
    assert_near(down, 802, 2);
    runs("render two.gpkg --sheet A4 --scale 750 -o b.pdf");
    output_of("cmp a.pdf b.pdf");
}

static void names_stay_text_in_any_script(void **state)
{
    (void)state;
    make_sheet_town("Οδός <b>&Улица", "");
    runs("render town.gpkg --labels --title Łąka</text> -o a.svg");
    assert_has(load("a.svg"), ">Οδός &lt;b&gt;&amp;Улица</text>");
    assert_has(load("a.svg"), ">Łąka&lt;/text&gt;</text>");
    assert_has(load("a.svg"), ">STREET A</text>");
    assert_has(load("a.svg"), ">R 15 m</text>");
    // No font has this letter, which is for private use.
    succeeds("render town.gpkg --labels --title Łąka --subtitle \xF4\x8F\xBF\xBD -o a.pdf");
    assert_has(load(".err"), "no installed font has all the letters");
    if (!has_tool("pdftotext -v")) skip();
    assert_has(output_of("pdftotext a.pdf -"), "Łąka");
    assert_has(output_of("pdftotext a.pdf -"), "Улица");
}

static void plans_stand_side_by_side_with_a_column_each(void **state)
{
    (void)state;
    make_two_lots();
    runs("subdivide in.csv --crs local --lots 5 -o five.gpkg");
    runs("render two.gpkg --beside five.gpkg --labels -o a.svg");
    const char *svg = load("a.svg");
    assert_has(svg, ">PLAN 2<");
    assert_has(svg, "url(#map2)");
    const char *row = strstr(svg, ">Mean lot<");
    assert_non_null(row = strstr(row, ">3600 m²<"));
    assert_non_null(strstr(row, ">1440 m²<"));
    // One legend, in which the smaller lots have the first colour and the larger ones the last.
    runs("render two.gpkg --beside five.gpkg --color area --units ft -o b.svg");
    assert_has(svg = load("b.svg"), ">area (ft²)<");
    assert_non_null(row = strstr(svg, ">15500.03<"));
    assert_non_null(strstr(row, ">38750.08<"));
}

static void bad_sheets_are_refused_and_idle_options_named(void **state)
{
    (void)state;
    static const char *const refused[][2] = {{"--sheet A9 -o a.pdf", "A0 to A4"},
                                             {"--sheet 50x50 -o a.pdf", "from 140 to 3000 mm"},
                                             {"--scale 1:1,000 -o a.pdf", "like 1:1000"},
                                             {"--scale 0:5 -o a.pdf", "like 1:1000"},
                                             {"--scale 500 --metres 90 -o a.pdf", "not both"},
                                             {"--beside two.gpkg -o a.dxf", "one plan"},
                                             {"--beside none.gpkg -o a.pdf", "none.gpkg"}};
    make_two_lots();
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++) {
        assert_int_not_equal(inside_run(text_of("render two.gpkg %s", refused[i][0])), ALLOT_OK);
        assert_has(inside_error(), refused[i][1]);
    }
    assert_string_equal(listing(), "in.csv two.gpkg");
    succeeds("render two.gpkg --sheet A4 --scale 100 --contours 2 --size 900 -o a.pdf");
    assert_has(load(".err"), "only part of the plan fits on A4; all of it does at --scale 1:750");
    assert_has(load(".err"), "--contours is not used");
    assert_has(load(".err"), "--size is not used");
}

// The ground rises by 1 m in 10 to the east.
static void a_terrain_gives_contours_and_shading(void **state)
{
    (void)state;
    make_two_lots();
    const char *grid = "ncols 12\nnrows 8\nxllcorner 940\nyllcorner 1950\ncellsize 20\n";
    for (int i = 0; i < 96; i++)
        grid = text_of("%s%d%c", grid, 95 + 2 * (i % 12), i % 12 == 11 ? '\n' : ' ');
    save("hill.asc", grid);
    runs("render two.gpkg --labels --terrain hill.asc --contours 1 -o a.svg");
    assert_has(load("a.svg"), "Contours are 1 m apart.");
    assert_has(load("a.svg"), ">105</text>");
    runs("render two.gpkg --terrain hill.asc -o map.svg");
    assert_has(load("map.svg"), "data:image/png;base64,");
    runs("render two.gpkg --terrain hill.asc --contours 1 -o a.dxf");
    assert_has(shapes_of("a.dxf", NULL), " 105,1050");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        USER_TEST(labels_stay_in_their_lots_never_collide_and_thin_out),
        USER_TEST(labels_say_the_true_sizes_in_either_unit),
        USER_TEST(the_pdf_is_true_to_scale),
        USER_TEST(names_stay_text_in_any_script),
        USER_TEST(plans_stand_side_by_side_with_a_column_each),
        USER_TEST(bad_sheets_are_refused_and_idle_options_named),
        USER_TEST(a_terrain_gives_contours_and_shading)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
