// inspect.h: all that is known of what a page has selected. What has since gone is left out.
#pragma once
#include "call.h"

editor_handler editor_inspect;
