// The parts of context.h that need no context. They are apart from it because the file library
// links a copy of its own, and must not copy the context's public functions with them.
#include "base/context.h"

#include <stdlib.h>
#include <string.h>

void *alt_allocate(const allot_allocator *allocator, size_t bytes)
{
    if (bytes == 0) bytes = 1; // So that NULL always means failure.
    return allocator->allocate ? allocator->allocate(allocator->user, bytes) : malloc(bytes);
}

void alt_release(const allot_allocator *allocator, void *memory)
{
    if (!memory) return;
    if (allocator->release) allocator->release(allocator->user, memory);
    else free(memory);
}

bool alt_read_sized(const void *given, size_t least, void *full, size_t full_size)
{
    size_t size = 0;
    if (given) memcpy(&size, given, sizeof size);
    memset(full, 0, full_size);
    if (!given || size < least) return false;
    memcpy(full, given, size < full_size ? size : full_size);
    memcpy(full, &full_size, sizeof full_size);
    return true;
}
