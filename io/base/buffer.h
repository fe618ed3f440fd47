// buffer.h: bytes that grow on the heap. Unlike a list, a buffer may pass 2 GB, as a file can.
#pragma once
#include "base/arena.h"

// All zeros is empty. Once something has been appended, a NUL follows it. Free `items` with free().
typedef struct {
    char *items;
    int64_t count, capacity;
} alt_io_buffer;

// Each is false if there is no memory.
bool alt_io_buffer_reserve(alt_io_buffer *buffer, int64_t more);
bool alt_io_append(alt_io_buffer *buffer, const void *bytes, size_t length);
bool alt_io_append_text(alt_io_buffer *buffer, const char *text);
