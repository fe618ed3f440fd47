// whole_street.h: the pieces that people think of as one street. The city has a street from each
// node to the next.
#pragma once
#include "call.h"

// Replies with the `streets` that make one with the request's `street`, that one first. If it has a
// name, they are all the connected pieces of that name. Otherwise they are the nameless pieces that
// run on from it, round corners and straight across junctions.
editor_handler editor_whole_street;
