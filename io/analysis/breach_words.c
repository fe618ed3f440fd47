// Breaches in words. The npm package compiles this file too, so it uses nothing else of io/.
#include "allot_io_check.h"

#include "base/context.h"
#include "base/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

// What stands between a breach's subject and its value; and if no limit follows, after the value.
static const struct {
    const char *rule, *before, *after;
} phrases[] = {{"area_min", "has an area of", NULL},
               {"area_max", "has an area of", NULL},
               {"width_min", "has a width of", NULL},
               {"width_max", "has a width of", NULL},
               {"frontage_min", "has a frontage of", NULL},
               {"depth_min", "has a depth of", NULL},
               {"aspect_max", "has a ratio of long side to short side of", NULL},
               {"street_access", "has no street", ""},
               {"through_lots", "has", " of street behind it"},
               {"envelope_min", "has room for a building of", NULL},
               {"slope_max", "has a slope of", NULL},
               {"gap", "has a gap of", " between parcels"},
               {"overlap", "overlap by", ""},
               {"street_width", "has a right of way of", NULL},
               {"turning_radius", "ends with room for a turning circle of", NULL},
               {"dead_end_max", "lies at the end of a single way in of", NULL},
               {"connected", "is part of", " of street that cannot be reached"},
               {"entrances", "has an entrance that is", " from any street"},
               {"junction_angle_min", "meets another at", NULL},
               {"junction_spacing_min", "has two junctions at a distance of", NULL},
               {"curve_radius_min", "has a bend with a radius of", NULL},
               {"block_length", "has a block or an unbroken run of", NULL},
               {"pattern", "is a dead end", ""},
               {"open_space", "has open space of", NULL},
               {"walk_max", "has a walk to a park of", NULL},
               {"grade_max", "keeps its grade only with a cut or fill of", NULL},
               {"cut_max", "keeps its grade only with a cut or fill of", NULL}};

// In bytes. With the longest of numbers beside it, it still fits a subject.
enum { LONGEST_NAME = 40 };

// A long name is cut between characters, and no name can start a new line or steer a terminal.
static void name_parcel(const allot_breach *b, char *room, size_t size)
{
    char name[LONGEST_NAME + 1];
    size_t whole = strlen(b->name), length = ALT_MIN(whole, (size_t)LONGEST_NAME);
    while (length > 0 && ((unsigned char)b->name[length] & 0xC0) == 0x80) length--;
    memcpy(name, b->name, length);
    name[length] = '\0';
    for (char *c = name; *c; c++)
        if ((unsigned char)*c < ' ') *c = ' ';
    const char *more = length < whole ? "..." : "";
    const allot_parcel *p = b->parcel;
    if (p->lot_number > 0 && p->block_id > 0)
        (void)snprintf(room, size, "\"%s%s\" (lot %" PRId32 " of block %" PRId64 ")", name, more,
                       p->lot_number, p->block_id);
    else (void)snprintf(room, size, "\"%s%s\" (parcel %" PRId64 ")", name, more, b->id);
}

static void name_subject(const allot_breach *b, char *room, size_t size)
{
    const allot_parcel *p = b->parcel;
    if (b->other_id)
        (void)snprintf(room, size, "parcels %" PRId64 " and %" PRId64, b->id, b->other_id);
    else if (p && b->name) name_parcel(b, room, size);
    else if (p && p->lot_number > 0 && p->block_id > 0)
        (void)snprintf(room, size, "lot %" PRId32 " of block %" PRId64 " (parcel %" PRId64 ")",
                       p->lot_number, p->block_id, b->id);
    else if (b->id == 0 && !p) (void)snprintf(room, size, "the site");
    else
        (void)snprintf(room, size, "%s %" PRId64,
                       b->layer == ALLOT_LAYER_STREETS  ? "street"
                       : b->layer == ALLOT_LAYER_BLOCKS ? "block"
                                                        : "parcel",
                       b->id);
}

static const char *amount(const char *rule, const char *unit, double value, allot_units units,
                          char room[ALLOT_UNITS_ROOM])
{
    bool share = strcmp(rule, "open_space") == 0;
    if (isfinite(value))
        return allot_units_text(units, share ? 100 * value : value, share ? "%" : unit, room);
    *room = '\0';
    return room;
}

static void add_digits(const allot_breach *b, double value, allot_units units, char *text)
{
    char number[ALT_NUMBER_ROOM], longer[ALLOT_UNITS_ROOM];
    double shown = allot_units_value(units, value, b->unit);
    if (strcmp(b->rule, "open_space") == 0) shown *= 100;
    alt_write_number(round(shown * 1000) / 1000, number);
    (void)snprintf(longer, sizeof longer, "%.31s%.12s", number, text + strspn(text, "0123456789."));
    memcpy(text, longer, sizeof longer);
}

void allot_io_describe_breach(const allot_breach *breach, allot_units units,
                              allot_io_breach_words *out)
{
    const char *before = "measures", *after = NULL;
    for (int32_t i = 0; i < ALT_COUNT(phrases); i++)
        if (strcmp(phrases[i].rule, breach->rule) == 0) {
            before = phrases[i].before;
            after = phrases[i].after;
        }
    *out = (allot_io_breach_words){0};
    name_subject(breach, out->subject, sizeof out->subject);
    if (!after || *breach->unit)
        amount(breach->rule, breach->unit, breach->value, units, out->value);
    if (!after) amount(breach->rule, breach->unit, breach->limit, units, out->limit);
    // A value that only just misses its limit must not be rounded onto it.
    if (*out->value && strcmp(out->value, out->limit) == 0) {
        add_digits(breach, breach->value, units, out->value);
        add_digits(breach, breach->limit, units, out->limit);
    }
    if (strcmp(breach->rule, "walk_max") == 0 && !*out->value) {
        before = "has no way to a park";
        after = "";
    }
    const char *side = breach->value < breach->limit ? ", and the least is " : ", and the most is ";
    char sentence[sizeof out->sentence];
    (void)snprintf(sentence, sizeof sentence, "%s %.48s%s%s%.40s%s", out->subject, before,
                   *out->value ? " " : "", out->value, after ? after : side,
                   after ? "" : out->limit);
    memcpy(out->sentence, sentence, sizeof sentence);
}

const char *allot_io_limit_text(const allot_rule *rule, allot_units units,
                                char room[ALLOT_UNITS_ROOM])
{
    return amount(rule->name, rule->unit, rule->limit, units, room);
}

const char *allot_io_lack_text(allot_lack lack)
{
    switch (lack) {
    case ALLOT_LACK_NOTHING: break;
    case ALLOT_LACK_STREETS: return "there are no centre lines; give --streets";
    case ALLOT_LACK_FRONTS:
        return "a lot's front cannot be told from its rear; give --streets or --boundary";
    case ALLOT_LACK_SITE: return "the site's area is not known; give --boundary";
    case ALLOT_LACK_PARKS: return "nothing says which land is parks; give --keep";
    case ALLOT_LACK_GROUND: return "there are no heights; give --terrain";
    }
    return NULL;
}
