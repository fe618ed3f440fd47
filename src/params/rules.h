// rules.h: reads Evans's rules for lots, such as "frontage:water>=10@0.25; aspect<=2.5".
#pragma once
#include "params/params.h"

enum { ALT_MOST_RULES = 16 };

typedef enum { ALT_RULE_AREA, ALT_RULE_ACCESS, ALT_RULE_ASPECT, ALT_RULE_FRONTAGE } alt_rule_kind;

typedef struct {
    alt_rule_kind kind;
    alt_span resource; // Lent from the text. Empty for streets that give access.
    double limit;
    double chance; // That a breach is let through.
} alt_rule;

typedef struct {
    alt_rule items[ALT_MOST_RULES];
    int32_t count;
} alt_rules;

allot_status alt_rules_read(const char *text, alt_rules *out, alt_error *error);
// The limit in one rule, for alt_param_row.quantity.
alt_span alt_rule_quantity(alt_span rule, const char **unit);
