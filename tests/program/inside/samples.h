// samples.h: a very small town, in local metres, and things to ask of it.
#pragma once

// As CSV. The pond is also a zone, and the site a boundary.
extern const char sample_streets[], sample_blocks[], sample_site[], sample_pond[];
extern const char sample_map[]; // An ASCII grid of areas.

typedef struct {
    const char *route, *members;
} sample_request;

// One or more for every handler and edit. In this order all succeed on the town of
// `sample_streets` with three lots in a block, if each has its sample_upload().
extern const sample_request sample_requests[];
extern const int sample_request_count;
// NULL for a route that takes no file.
const char *sample_upload(const char *route);
