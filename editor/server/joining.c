#include "joining.h"

#include "base/guest.h"
#include "base/values.h"
#include "project/relocate.h"
#include "reference/lines.h"
#include "reference/picture.h"
#include "request.h"
#include "session.h"
#include "steps.h"
#include "tie.h"
#include "towns.h"

// In metres: between a town and a site that is put beside it, and half a view that is not given.
#define GAP 40.0
#define HALF_VIEW 300.0
// Lines that were drawn on the new plane's own grid lie within this many metres of its middle.
#define ON_THE_GRID 50e3

bool editor_town_is_bare(const editor *e)
{
    const allot_city *city = e->town->city;
    int64_t things = 0;
    for (allot_layer layer = ALLOT_LAYER_STREETS; layer <= ALLOT_LAYER_ENTRANCES; layer++)
        things += allot_city_count(city, layer);
    return things == 0 && !allot_city_site(city);
}

static allot_point middle_of(alt_extent box)
{
    return alt_scale(alt_add(box.low, box.high), 0.5);
}

// The town's land, or with none what else it has.
static alt_extent extent_of(const editor_town *t)
{
    alt_extent box = ALT_NO_EXTENT;
    if (allot_city_bounds(t->city, &box)) return box;
    box = ALT_NO_EXTENT;
    const allot_site *site = allot_city_site(t->city);
    const allot_site_part *part;
    for (int64_t i = 0; site && (part = allot_site_get(site, i)); i++)
        box = alt_extent_join(box, alt_polygon_extent(&part->shape));
    int64_t id;
    if (allot_city_find(t->city, ALLOT_LAYER_BOUNDARIES, NULL, &id, 1) > 0)
        return alt_polygon_extent(
            &allot_city_get_land(t->city, ALLOT_LAYER_BOUNDARIES, id)->outline);
    for (int32_t i = 0; !site && i < t->references.list.count; i++)
        box = alt_extent_join(box, t->references.list.items[i].box);
    bool is_empty = box.low.x > box.high.x;
    return is_empty && t->io->plane.working ? (alt_extent){t->io->plane.middle, t->io->plane.middle}
                                            : box;
}

// What the user is looking at.
static allot_status read_view(editor_call *c, alt_extent *out)
{
    alt_extent town = extent_of(c->editor->town);
    allot_point middle = town.low.x <= town.high.x ? middle_of(town) : (allot_point){0, 0};
    *out = alt_extent_of(middle, middle, HALF_VIEW);
    if (!json_object_get(c->request, "view")) return ALLOT_OK;
    const allot_point *p;
    int32_t count;
    ALT_TRY(editor_read_points(c, json_object_get(c->request, "view"), &p, &count));
    if (count == 2 && alt_window_has_area((alt_extent){p[0], p[1]}))
        *out = (alt_extent){p[0], p[1]};
    return ALLOT_OK;
}

static bool may_take_a_system(const editor *e)
{
    const editor_town *t = e->town;
    return editor_town_is_bare(e) && (!t->io->plane.working || t->references.list.count == 0);
}

// Free `own` after a failure too.
static allot_status make_guest(editor_call *c, const editor_upload *file, alt_extent view,
                               alt_io_guest *out)
{
    *out = (alt_io_guest){.town = extent_of(c->editor->town),
                          .target = middle_of(view),
                          .may_lead = may_take_a_system(c->editor)};
    return editor_upload_io(c, file, &out->own);
}

// References that had no system go along, unless they turn out to be on the new one's grid.
static allot_status bring_references(editor_town *t, alt_extent were)
{
    allot_point to = t->io->plane.middle, from = middle_of(were);
    for (int32_t i = 0; i < t->references.list.count; i++) {
        alt_io_reference *r = &t->references.list.items[i];
        bool stays = alt_extent_meet(r->box, alt_extent_of(to, to, ON_THE_GRID)) &&
                     hypot(to.x, to.y) > 2 * ON_THE_GRID;
        for (int32_t k = 0; !stays && k < r->points.count; k++)
            r->points.items[k] = alt_add(r->points.items[k], alt_sub(to, from));
        ALT_TRY(alt_io_reference_index(r));
    }
    return ALLOT_OK;
}

// Only a new step makes a city forget what could be redone, so one is made and then given up.
static allot_status forget_redo(editor_call *c, allot_city *city)
{
    double width = 0;
    (void)allot_params_get_number(allot_city_params(city, ALLOT_SCOPE_STREETS), "street_width",
                                  &width);
    allot_params *other;
    ALT_TRY(allot_params_new(c->context, ALLOT_SCOPE_STREETS, &other));
    allot_status status =
        allot_params_set(c->context, other, "street_width", width > 1 ? "1" : "2");
    if (status == ALLOT_OK)
        status = allot_city_set_params(c->context, city, ALLOT_SCOPE_STREETS, other);
    allot_params_free(other);
    ALT_TRY(status);
    ALT_TRY(allot_city_begin(c->context, city, ALLOT_STEP_AMEND));
    return allot_city_commit(c->context, city);
}

static allot_status take_plane(editor_call *c, allot_io *from)
{
    editor_town *t = c->editor->town;
    alt_extent were = extent_of(t);
    t->unsaved = true;
    ALT_TRY(editor_save_edit(c));
    // What Undo or Redo brought back would be in the old plane.
    if (allot_city_redo_label(t->city)) ALT_TRY(forget_redo(c, t->city));
    editor_forget_steps(t);
    alt_io_reference_free(&t->references.last_removed);
    ALT_TRY(alt_io_project_relocate(t->project, from));
    t->unsaved = true;
    c->editor->revision++;
    return bring_references(t, were);
}

allot_status editor_locate_town(editor_call *c, allot_point degrees)
{
    if (!may_take_a_system(c->editor))
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "only an empty map can be given a place");
    allot_io *own;
    ALT_TRY(allot_io_new(c->context, &own));
    allot_status status = alt_io_fix_plane_at(own, c->editor->town->io, degrees);
    if (status == ALLOT_OK) status = take_plane(c, own);
    allot_io_free(own);
    return status;
}

// ---- Sites

static allot_status put_site(editor_call *c, allot_city *city)
{
    return allot_io_site_put(c->site, city);
}

static allot_status read_site(editor_call *c, const editor_upload *file, alt_io_guest *guest,
                              allot_io_site **out)
{
    editor_town *t = c->editor->town;
    allot_window town;
    // On top of the town, it would take the town's land.
    guest->beside = allot_city_bounds(t->city, &town);
    if (guest->beside) guest->target = (allot_point){town.high.x + GAP, middle_of(town).y};
    editor_offer_tie(t, true, guest);
    allot_io_site_options options = {sizeof options, .layer = file->layer};
    t->io->guest = guest;
    allot_status status = allot_io_site_read(t->io, file->path, &options, out);
    t->io->guest = NULL;
    return status;
}

allot_status editor_join_site(editor_call *c, const editor_upload *file)
{
    alt_extent view;
    ALT_TRY(read_view(c, &view));
    alt_io_guest guest;
    allot_io_site *site = NULL;
    allot_status status = make_guest(c, file, view, &guest);
    if (status == ALLOT_OK) status = read_site(c, file, &guest, &site);
    if (status == ALLOT_OK && guest.way == ALT_IO_LEADS) status = take_plane(c, guest.own);
    c->site = site;
    if (status == ALLOT_OK)
        status = editor_make_step(c, &(editor_operation){"site", "open a site", .apply = put_site});
    if (status == ALLOT_OK) status = editor_keep_tie(c, &guest, 0);
    allot_io_site_free(site);
    allot_io_free(guest.own);
    return status;
}

// ---- References

static allot_status add_reference(editor_call *c, const editor_upload *file, alt_extent view,
                                  alt_io_guest *guest, alt_io_reference *r)
{
    editor_town *t = c->editor->town;
    editor_offer_tie(t, false, guest);
    t->io->guest = guest;
    allot_status status = alt_io_is_picture(file->path)
                              ? alt_io_read_picture(t->io, file->path, view, r)
                              : alt_io_read_reference_lines(t->io, file->path, file->layer, r);
    t->io->guest = NULL;
    ALT_TRY(status);
    ALT_TRY(editor_follow_tie(t, guest, r));
    ALT_NEED(ALT_RESERVE(ALT_HEAP, t->references.list, 1));
    ALT_TRY(editor_keep_tie(c, guest, t->references.last_id + 1));
    if (guest->way == ALT_IO_LEADS) ALT_TRY(take_plane(c, guest->own));
    r->by_hand = guest->way != ALT_IO_LEADS && guest->way != ALT_IO_BY_SYSTEM;
    r->id = ++t->references.last_id;
    t->references.list.items[t->references.list.count++] = *r;
    t->unsaved = true;
    c->editor->revision++;
    return ALLOT_OK;
}

allot_status editor_join_reference(editor_call *c, const editor_upload *file, const char *name)
{
    if (c->editor->town->references.list.count >= EDITOR_MOST_REFERENCES)
        return EDITOR_FAIL(c, ALLOT_BAD_ARGUMENT, "a town may have %d references; remove one first",
                           EDITOR_MOST_REFERENCES);
    alt_extent view;
    ALT_TRY(read_view(c, &view));
    alt_io_reference r = {.shown = true, .opacity = 1};
    char *shown = alt_arena_print(&r.arena, "%.200s", name);
    ALT_NEED(r.name = shown);
    alt_io_make_printable(shown);
    alt_io_guest guest;
    allot_status status = make_guest(c, file, view, &guest);
    if (status == ALLOT_OK) status = add_reference(c, file, view, &guest, &r);
    if (status != ALLOT_OK) alt_io_reference_free(&r);
    allot_io_free(guest.own);
    return status;
}
