// A drawing as DXF, in the unit and the place that the input was drawn in.
#include "base/os.h"
#include "geometry/polygon.h"
#include "sheet/drawing.h"
#include "write/entities.h"
#include "write/output.h"

#include <errno.h>

// Millimetres on paper: the notes' capitals, and from one of their lines to the next.
#define NOTE_HEIGHT 2.5
#define NOTE_STEP 4.5

typedef struct {
    allot_io_output *output;
    const alt_io_drawing *drawing;
    alt_io_transform transform;
    double metre;  // In the drawing's unit.
    bool mirrored; // Its axes turn the other way.
    alt_io_dxf dxf;
    alt_points points; // Room for one figure's, on the heap.
    alt_doubles bulges;
} writer;

static allot_status carry(const writer *w, alt_vec *points, int32_t count)
{
    alt_io_transform_apply(&w->transform, points, count);
    for (int32_t i = 0; i < count; i++)
        if (!isfinite(points[i].x))
            return alt_io_fail(w->output->io, ALLOT_BAD_FILE,
                               "%s: the plan lies outside the system of --output-crs",
                               w->output->shown);
    return ALLOT_OK;
}

static allot_status put_figure(writer *w, const alt_io_figure *f)
{
    int32_t count = f->curve.points.count;
    if (count == 0) return ALLOT_OK;
    ALT_NEED(ALT_RESERVE(ALT_HEAP, w->points, count) && w->points.items &&
             ALT_RESERVE(ALT_HEAP, w->bulges, count) && w->bulges.items);
    for (int32_t i = 0; i < count; i++) {
        w->points.items[i] = f->curve.points.items[i];
        w->bulges.items[i] = w->mirrored ? -f->curve.bulges.items[i] : f->curve.bulges.items[i];
    }
    ALT_TRY(carry(w, w->points.items, count));
    allot_polygon shape = {w->points.items, f->curve.ends.items, f->curve.ends.count};
    alt_io_dxf_polylines(&w->dxf, alt_io_part_styles[f->part].layer, &shape, w->bulges.items,
                         f->closed, f->height * w->metre);
    return alt_io_check_cancel(w->output->io);
}

static allot_status put_label(writer *w, const alt_io_label *l)
{
    alt_vec ends[] = {l->frame.origin, alt_from_frame(l->frame, (alt_vec){1, 0})};
    ALT_TRY(carry(w, ends, 2));
    alt_vec way = alt_sub(ends[1], ends[0]);
    double metre = alt_length(way), degrees = round(atan2(way.y, way.x) * 18e4 / ALT_PI) / 1e3;
    // A block's number has the box of its ring.
    double width = l->part == ALT_IO_BLOCK_NUMBERS ? l->half.x : 2 * l->half.x;
    alt_io_dxf_text text = {
        l->text,       ends[0], l->size * ALT_IO_CAPITALS * metre,
        width * metre, degrees, alt_io_part_styles[l->part].face == ALT_IO_BOLD};
    alt_io_dxf_put_text(&w->dxf, alt_io_part_styles[l->part].layer, &text);
    return ALLOT_OK;
}

static allot_status find_extent(writer *w, alt_extent *out)
{
    alt_extent box = alt_io_site_extent(w->drawing->scene);
    alt_vec middle = alt_lerp(box.low, box.high, 0.5);
    alt_vec p[] = {box.low,
                   box.high,
                   {box.low.x, box.high.y},
                   {box.high.x, box.low.y},
                   middle,
                   {middle.x + 1, middle.y},
                   {middle.x, middle.y + 1}};
    ALT_TRY(carry(w, p, ALT_COUNT(p)));
    w->mirrored = alt_cross(alt_sub(p[5], p[4]), alt_sub(p[6], p[4])) < 0;
    *out = alt_extent_around(p, 4, 0);
    return ALLOT_OK;
}

static allot_status put_all(writer *w, FILE *file, double unit, const char *const *notes)
{
    const alt_io_drawing *d = w->drawing;
    alt_io_dxf_layer layers[ALT_IO_PARTS];
    alt_extent extent;
    ALT_TRY(find_extent(w, &extent));
    double millimetre = d->millimetre * w->metre;
    alt_io_dxf_header header = {layers, 0, unit, millimetre, &extent};
    for (alt_io_part part = 0; part < ALT_IO_PARTS; part++) {
        const alt_io_part_style *s = &alt_io_part_styles[part];
        if (d->has[part] || (part == ALT_IO_NOTES && *notes))
            layers[header.layer_count++] =
                (alt_io_dxf_layer){s->layer,          s->weight,       s->line_type,
                                   s->dashes.lengths, s->dashes.count, s->cad_color};
    }
    w->dxf = alt_io_dxf_begin(file, &header);
    for (int32_t i = 0; i < d->figures.count; i++)
        if (d->has[d->figures.items[i].part]) ALT_TRY(put_figure(w, &d->figures.items[i]));
    for (int32_t i = 0; i < d->labels.count; i++) ALT_TRY(put_label(w, &d->labels.items[i]));
    double top = extent.low.y - d->scene->usual_width * w->metre;
    for (int32_t i = 0; notes[i]; i++) {
        alt_io_dxf_text line = {notes[i],
                                {extent.low.x, top - (i + 3) * NOTE_STEP * millimetre},
                                .height = NOTE_HEIGHT * millimetre};
        alt_io_dxf_put_text(&w->dxf, alt_io_part_styles[ALT_IO_NOTES].layer, &line);
    }
    alt_io_dxf_end(&w->dxf);
    return ALLOT_OK;
}

// Arcs and text mean nothing in degrees.
static OGRSpatialReferenceH choose_system(const allot_io_output *output)
{
    OGRSpatialReferenceH system = alt_io_output_system(output->io);
    if (!system || !OSRIsGeographic(system)) return system;
    alt_io_notice(output->io,
                  "%s is in metres about the town's own middle, as a drawing cannot be in degrees; "
                  "--output-crs places it on a map grid",
                  output->shown);
    return output->io->plane.working;
}

allot_status alt_io_write_cad(allot_io_output *output, const alt_io_drawing *drawing,
                              const char *const *notes)
{
    OGRSpatialReferenceH system = choose_system(output);
    double unit = alt_io_drawing_unit(output->io, system);
    writer w = {output, drawing, .metre = 1 / unit};
    ALT_TRY(alt_io_transform_to_drawing(output->io, system, &w.transform));
    FILE *file = alt_os_open(output->path, "wb");
    allot_status status = file ? put_all(&w, file, unit, notes) : alt_io_fail_output(output, errno);
    bool failed = file && ferror(file);
    if (file && (fclose(file) != 0 || failed)) status = alt_io_fail_output(output, errno);
    free(w.points.items);
    free(w.bulges.items);
    alt_io_transform_free(&w.transform);
    ALT_TRY(status);
    return allot_io_output_commit(output);
}
