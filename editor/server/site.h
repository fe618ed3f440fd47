// site.h: a site, to and from the JSON in which the page changes it.
#pragma once
#include "call.h"

// Makes the request's `site` the city's, in an open batch. Null takes the city's away.
allot_status editor_set_site(editor_call *c, allot_city *city);
// Null if the city has none.
json_t *editor_describe_site(editor_call *c, const allot_city *city);
