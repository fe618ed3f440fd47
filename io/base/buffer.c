#include "base/buffer.h"

#include <stdlib.h>
#include <string.h>

bool alt_io_buffer_reserve(alt_io_buffer *buffer, int64_t more)
{
    int64_t wanted = buffer->count + more;
    if (buffer->items && wanted <= buffer->capacity) return true;
    if ((uint64_t)wanted > SIZE_MAX / 4) return false;
    int64_t capacity = wanted + wanted / 2 + 16;
    char *moved = realloc(buffer->items, (size_t)capacity);
    if (moved) *buffer = (alt_io_buffer){moved, buffer->count, capacity};
    return moved != NULL;
}

bool alt_io_append(alt_io_buffer *buffer, const void *bytes, size_t length)
{
    if (!alt_io_buffer_reserve(buffer, (int64_t)length + 1)) return false;
    memcpy(buffer->items + buffer->count, bytes, length);
    buffer->count += (int64_t)length;
    buffer->items[buffer->count] = '\0';
    return true;
}

bool alt_io_append_text(alt_io_buffer *buffer, const char *text)
{
    return alt_io_append(buffer, text, strlen(text));
}
