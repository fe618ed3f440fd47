// locks.h: asking before a lock is broken. web/locks.ts is the page's half.
//
// A request with `heedLocks` is refused if it would break one, and the page sends it again without
// once the user agrees. The movements of a drag are always made, and say which locks they break.
#pragma once
#include "call.h"

// Before and after any request. `status` is what its handler gave.
void editor_mind_locks(editor_call *c);
void editor_explain_locks(editor_call *c, allot_status status);

// Lists the locks that the latest step broke.
void editor_put_broken_locks(editor_call *c);
