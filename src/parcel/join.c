// The parcels of the pieces of a block, as those of the whole.
#include "parcel/parcels.h"

#include <string.h>

// Copies to `*room`, and moves it on to the next multiple of 8 bytes.
static void *pack(char **room, const void *items, size_t count, size_t size)
{
    void *copy = count ? memcpy(*room, items, count * size) : *room;
    *room += (count * size + 7) & ~(size_t)7;
    return copy;
}

static allot_polygon pack_polygon(char **room, const allot_polygon *from)
{
    allot_polygon copy = *from;
    copy.points = pack(room, from->points, (size_t)alt_point_count(from), sizeof(alt_vec));
    copy.ring_ends = pack(room, from->ring_ends, (size_t)from->ring_count, sizeof(int32_t));
    return copy;
}

// Enough for a polygon, with a width and a role for each edge.
static size_t room_for(const allot_polygon *polygon)
{
    return (size_t)alt_point_count(polygon) * (sizeof(alt_vec) + sizeof(double) + 1) +
           (size_t)polygon->ring_count * sizeof(int32_t) + 2 * sizeof(double);
}

allot_status alt_parcels_join(const allot_allocator *allocator, allot_parcels *const *pieces,
                              int32_t count, allot_alleys alleys, int32_t first_number,
                              allot_parcels **out)
{
    size_t total = 0, more = room_for(&alleys.lines);
    for (int32_t i = 0; i < count; i++) {
        total += (size_t)pieces[i]->count;
        for (int32_t k = 0; k < pieces[i]->count; k++)
            more += room_for(&pieces[i]->items[k].outline);
    }
    allot_parcels *all = *out =
        alt_allocate(allocator, sizeof *all + total * sizeof *all->items + more);
    ALT_NEED(all);
    *all = (allot_parcels){.allocator = *allocator, .style = pieces[0]->style};
    char *room = (char *)(all->items + total);
    all->alleys = (allot_alleys){pack_polygon(&room, &alleys.lines), alleys.width};
    for (int32_t i = 0, last = first_number - 1; i < count; i++) {
        int32_t before = last;
        for (const allot_parcel *p = pieces[i]->items; p < pieces[i]->items + pieces[i]->count;
             p++) {
            size_t points = (size_t)alt_point_count(&p->outline);
            allot_parcel *copy = &all->items[all->count];
            *copy = *p;
            copy->id = ++all->count;
            copy->lot_number += p->lot_number ? before : 0;
            last = ALT_MAX(last, copy->lot_number);
            copy->outline = pack_polygon(&room, &p->outline);
            copy->street_widths = pack(&room, p->street_widths, points, sizeof(double));
            copy->edge_roles = pack(&room, p->edge_roles, points, 1);
        }
    }
    return ALLOT_OK;
}
