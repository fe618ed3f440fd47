#include "params/rules.h"

#include <string.h>

static const struct {
    const char *word, *sign, *unit;
} forms[] = {[ALT_RULE_AREA] = {"area", ">=", "m2"},
             [ALT_RULE_ACCESS] = {"access", "=", ""},
             [ALT_RULE_ASPECT] = {"aspect", "<=", ""},
             [ALT_RULE_FRONTAGE] = {"frontage", ">=", "m"}};

// Takes characters off the front for as long as they are signs, or are not.
static alt_span take_while(alt_span *rest, bool signs)
{
    alt_span taken = {rest->start, 0};
    for (; rest->length > 0 && (strchr("<>=", *rest->start) != NULL) == signs; rest->length--) {
        rest->start++;
        taken.length++;
    }
    return taken;
}

static bool read_rule(alt_span text, alt_rule *rule)
{
    bool has_chance = memchr(text.start, '@', text.length) != NULL;
    alt_span value = alt_span_next(&text, '@');
    alt_span resource = take_while(&value, false), sign = take_while(&value, true);
    alt_span word = alt_span_next(&resource, ':');
    int32_t kind = 0;
    while (kind < ALT_COUNT(forms) && !alt_same_word(word, forms[kind].word)) kind++;
    if (kind == ALT_COUNT(forms) || !alt_same_word(sign, forms[kind].sign)) return false;

    *rule = (alt_rule){.kind = (alt_rule_kind)kind, .resource = alt_span_trim(resource)};
    if (rule->resource.length > 0 && kind != ALT_RULE_FRONTAGE) return false;
    if (kind == ALT_RULE_ACCESS) {
        rule->resource = alt_span_trim(value);
        if (rule->resource.length == 0) return false;
    } else if (!alt_read_number(value, forms[kind].unit, &rule->limit) ||
               rule->limit < (kind == ALT_RULE_ASPECT ? 1 : 0)) {
        return false;
    }
    if (alt_same_word(rule->resource, "street") || alt_same_word(rule->resource, "road"))
        rule->resource.length = 0;
    return !has_chance || (alt_read_number(text, "share", &rule->chance) && rule->chance >= 0 &&
                           rule->chance <= 1);
}

alt_span alt_rule_quantity(alt_span rule, const char **unit)
{
    alt_rule read;
    *unit = read_rule(rule, &read) ? forms[read.kind].unit : "";
    alt_span limit = alt_span_next(&rule, '@');
    (void)take_while(&limit, false);
    (void)take_while(&limit, true);
    return limit;
}

allot_status alt_rules_read(const char *text, alt_rules *out, alt_error *error)
{
    out->count = 0;
    for (alt_span rest = alt_span_of(text); rest.length > 0;) {
        alt_span item = alt_span_next(&rest, ';');
        if (item.length == 0) continue;
        if (out->count == ALT_MOST_RULES)
            return alt_fail(error, ALLOT_BAD_OPTION, "there may be %d rules at most",
                            ALT_MOST_RULES);
        if (!read_rule(item, &out->items[out->count++]))
            return alt_fail(
                error, ALLOT_BAD_OPTION,
                "cannot read the rule \"%.*s\"; rules look like area>=100, aspect<=2.5, "
                "frontage>=5, frontage:water>=10 or access=water, and may end in a "
                "chance from @0 to @1",
                item.length < 80 ? (int)item.length : 80, item.start);
    }
    return ALLOT_OK;
}
