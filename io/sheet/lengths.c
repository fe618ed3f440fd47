// The lengths of lots' sides, inside the lots, and of the boundary's, outside it.
#include "geometry/polygon.h"
#include "sheet/placer.h"

// Radians. A side ends at a turn of more than the first; between two long straights of the
// boundary, at one of more than the second; and between a straight and an arc, if that turns
// through more than the third.
#define CORNER 0.2
#define BEND 0.015
#define OWN_CURVE 0.5
#define LONG_STRAIGHT 4.0 // Metres.

// From one corner of a figure to the next.
typedef struct {
    alt_vec from, to;
    double angle, length; // It turns left through the angle.
} piece;

// One or more pieces that are measured together.
typedef struct {
    int32_t figure, ring;
    int32_t first, count; // Of the ring's pieces, going round its end if need be.
    double length;
    alt_vec middle; // Of its two ends, and so the same for the lots on both its sides.
    bool inside_is_left;
} side;

typedef ALT_LIST(side) sides;

static piece piece_of(const alt_io_figure *f, int32_t ring, int32_t index)
{
    allot_polygon corners = {f->curve.points.items, f->curve.ends.items, f->curve.ends.count};
    int32_t size = alt_ring_size(&corners, ring);
    int32_t i = alt_ring_start(&corners, ring) + (index + size) % size;
    piece p = {corners.points[i], corners.points[alt_ring_next(&corners, ring, i)],
               .angle = 4 * atan(f->curve.bulges.items[i])};
    p.length = alt_distance(p.from, p.to) * (p.angle != 0 ? p.angle / 2 / sin(p.angle / 2) : 1);
    return p;
}

static bool is_corner(const alt_io_figure *f, piece a, piece b)
{
    double turn =
        fabs(alt_io_turn(alt_sub(a.to, a.from), alt_sub(b.to, b.from)) - (a.angle + b.angle) / 2);
    if (turn > CORNER) return true;
    if ((a.angle == 0) != (b.angle == 0)) return fabs(a.angle + b.angle) > OWN_CURVE;
    return f->part == ALT_IO_BOUNDARY && a.angle == 0 && turn > BEND &&
           alt_min(a.length, b.length) > LONG_STRAIGHT;
}

static allot_status add_sides(alt_io_placer *p, int32_t figure, int32_t ring, sides *out)
{
    const alt_io_figure *f = &p->drawing->figures.items[figure];
    int32_t size = f->curve.ends.items[ring] - (ring > 0 ? f->curve.ends.items[ring - 1] : 0);
    int32_t start = 0;
    if (size < 2) return ALLOT_OK;
    while (start < size && !is_corner(f, piece_of(f, ring, start - 1), piece_of(f, ring, start)))
        start++;
    bool anticlockwise = alt_ring_area(f->shape.points + alt_ring_start(&f->shape, ring),
                                       alt_ring_size(&f->shape, ring)) > 0;
    side s = {figure, ring, start, .inside_is_left = anticlockwise == (ring == 0)};
    for (int32_t i = start; i < start + size; i++) {
        piece now = piece_of(f, ring, i);
        s.length += now.length;
        s.count++;
        if (i + 1 < start + size && !is_corner(f, now, piece_of(f, ring, i + 1))) continue;
        s.middle = alt_scale(alt_add(piece_of(f, ring, s.first).from, now.to), 0.5);
        ALT_NEED(ALT_PUSH(p->arena, *out, s));
        s = (side){figure, ring, i + 1, .inside_is_left = s.inside_is_left};
    }
    return ALLOT_OK;
}

// The point that lies `share` of the way along the side, and the side's direction there.
static alt_frame place_on(const alt_io_figure *f, const side *s, double share)
{
    double left = share * s->length;
    piece p = piece_of(f, s->ring, s->first);
    for (int32_t i = 1; i < s->count && left > p.length; i++) {
        left -= p.length;
        p = piece_of(f, s->ring, s->first + i);
    }
    double part = left / p.length, swept = part * p.angle, aim = (swept - p.angle) / 2;
    double reach = p.angle != 0 ? sin(swept / 2) / sin(p.angle / 2) : part;
    alt_frame chord = {p.from, alt_sub(p.to, p.from)};
    alt_vec at = alt_from_frame(chord, (alt_vec){reach * cos(aim), reach * sin(aim)});
    chord.origin = (alt_vec){0, 0};
    alt_vec heading = {cos(swept - p.angle / 2), sin(swept - p.angle / 2)};
    return (alt_frame){at, alt_unit(alt_from_frame(chord, heading))};
}

static bool label_side(alt_io_placer *p, const side *s, double size)
{
    static const double shares[] = {0.5, 0.32, 0.68, 0.22, 0.78}, gaps[] = {0.55, 0.85, 1.3, 1.9};
    const alt_io_drawing *d = p->drawing;
    const alt_io_figure *f = &d->figures.items[s->figure];
    bool outside = f->part == ALT_IO_BOUNDARY;
    char room[ALT_IO_FIGURE_ROOM];
    alt_io_figure_text(allot_units_value(d->units, s->length, "m"), 2,
                       d->units == ALLOT_UNITS_FEET ? "'" : "", room);
    if (s->length < 2.5 * size * d->millimetre) return false;
    alt_io_label label = alt_io_label_of(p, ALT_IO_LENGTHS, room, outside ? 1.25 * size : size);
    if (s->length < 2 * label.half.x) return false;
    for (int32_t i = 0; i < ALT_COUNT(shares); i++) {
        alt_frame on = place_on(f, s, shares[i]);
        for (int32_t k = 0; k < ALT_COUNT(gaps); k++) {
            double offset = label.half.y + (gaps[k] + 0.5 * outside) * d->millimetre;
            alt_vec at =
                alt_from_frame(on, (alt_vec){0, s->inside_is_left != outside ? offset : -offset});
            alt_io_label_move(&label, at, on.axis);
            if (!alt_io_label_fits(p, &label, ALT_IO_FIRM_LINES) ||
                alt_io_placer_land(p, at) != (outside ? -1 : s->figure))
                continue;
            alt_io_label_add(p, label);
            return true;
        }
    }
    return false;
}

static int by_middle(const void *a, const void *b)
{
    const side *p = a, *q = b;
    if (!alt_same(p->middle, q->middle)) return alt_compare_points(p->middle, q->middle);
    return p->figure != q->figure ? p->figure - q->figure : p->first - q->first;
}

static bool same_side(const alt_io_drawing *d, const side *a, const side *b)
{
    return alt_same(a->middle, b->middle) && fabs(a->length - b->length) < 0.005 &&
           (d->figures.items[a->figure].part == ALT_IO_BOUNDARY) ==
               (d->figures.items[b->figure].part == ALT_IO_BOUNDARY);
}

// Whether the label would stand above its line, as it is read.
static bool is_above(const alt_io_drawing *d, const side *s)
{
    alt_frame on = place_on(&d->figures.items[s->figure], s, 0.5);
    alt_io_label label;
    alt_io_label_move(&label, on.origin, on.axis);
    return (alt_dot(label.frame.axis, on.axis) > 0) == s->inside_is_left;
}

void alt_io_label_lengths(alt_io_placer *placer)
{
    double usual = placer->drawing->usual_width;
    const alt_io_drawing *d = placer->drawing;
    if (usual < ALT_IO_ROOM_FOR_LENGTHS) return;
    double size = alt_clamp(0.115 * usual, ALT_IO_SMALLEST_TYPE, 2.3);
    sides all = {0};
    for (int32_t i = 0; i < d->figures.count; i++) {
        const alt_io_figure *f = &d->figures.items[i];
        if (f->part != ALT_IO_LOTS && f->part != ALT_IO_OPEN_LAND && f->part != ALT_IO_BOUNDARY)
            continue;
        for (int32_t r = 0; r < f->shape.ring_count; r++)
            if (alt_extent_meet(alt_polygon_extent(&f->shape), d->window))
                alt_io_placer_check(placer, add_sides(placer, i, r, &all));
    }
    if (all.count > 0) qsort(all.items, (size_t)all.count, sizeof *all.items, by_middle);
    // A side that two lots share is written once, and above its line if there is room.
    for (int32_t i = 0; i < all.count && placer->status == ALLOT_OK; i++) {
        const side *s = &all.items[i];
        if (i + 1 == all.count || !same_side(d, s, s + 1)) {
            label_side(placer, s, size);
            continue;
        }
        bool above = is_above(d, s);
        if (!label_side(placer, above ? s : s + 1, size))
            label_side(placer, above ? s + 1 : s, size);
        i++;
    }
}
