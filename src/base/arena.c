#include "base/arena.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Under the address sanitizer, room that is not handed out is poisoned and pieces are kept apart,
// so that it sees overruns within a chunk.
#ifdef ALT_SANITIZING
#include <sanitizer/asan_interface.h>
#define POISON(start, size) ASAN_POISON_MEMORY_REGION(start, size)
#define UNPOISON(start, size) ASAN_UNPOISON_MEMORY_REGION(start, size)
enum { GAP = 16 };
#else
#define POISON(start, size) ((void)0)
#define UNPOISON(start, size) ((void)0)
enum { GAP = 0 };
#endif

enum { FIRST_CHUNK = 16 << 10, LARGEST_USUAL_CHUNK = 4 << 20 };

static char *room_of(alt_chunk *chunk)
{
    return (char *)(chunk + 1);
}

alt_arena alt_arena_make(const allot_allocator *allocator)
{
    return (alt_arena){.allocator = *allocator};
}

void alt_arena_free(alt_arena *arena)
{
    // The arena may itself live in one of its chunks.
    alt_arena old = *arena;
    *arena = alt_arena_make(&old.allocator);
    for (alt_chunk *chunk = old.first, *next; chunk; chunk = next) {
        next = chunk->next;
        UNPOISON(room_of(chunk), chunk->size);
        alt_release(&old.allocator, chunk);
    }
}

// Moves to the next spare chunk, or puts a new one there if that is too small.
static bool advance(alt_arena *arena, size_t bytes)
{
    alt_chunk **link = arena->current ? &arena->current->next : &arena->first;
    alt_chunk *spare = *link;
    if (!spare || spare->size < bytes) {
        size_t size = arena->current ? 2 * arena->current->size : FIRST_CHUNK;
        if (size > LARGEST_USUAL_CHUNK) size = LARGEST_USUAL_CHUNK;
        if (size < bytes) size = bytes;
        alt_chunk *chunk = alt_allocate(&arena->allocator, sizeof *chunk + size);
        if (!chunk) return false;
        *chunk = (alt_chunk){spare ? spare->next : NULL, size};
        POISON(room_of(chunk), size);
        if (spare) UNPOISON(room_of(spare), spare->size);
        alt_release(&arena->allocator, spare);
        *link = chunk;
    }
    arena->current = *link;
    arena->next = room_of(*link);
    arena->end = arena->next + (*link)->size;
    return true;
}

void *alt_arena_take_any(alt_arena *arena, size_t count, size_t size)
{
    if ((count | size) > UINT16_MAX && size && count > SIZE_MAX / 4 / size) return NULL;
    size_t bytes = (count * size + GAP + ALT_ALIGNMENT - 1) & ~(size_t)(ALT_ALIGNMENT - 1);
    bool fits = arena->next && bytes <= (size_t)(arena->end - arena->next);
    if (!fits && !advance(arena, bytes)) return NULL;
    char *piece = arena->next;
    arena->next += bytes;
    UNPOISON(piece, count * size);
    return piece;
}

void *alt_arena_zeroed(alt_arena *arena, size_t count, size_t size)
{
    void *piece = alt_arena_take(arena, count, size);
    return piece ? memset(piece, 0, count * size) : NULL;
}

void *alt_arena_copy(alt_arena *arena, const void *items, size_t count, size_t size)
{
    void *piece = alt_arena_take(arena, count, size);
    return piece && count ? memcpy(piece, items, count * size) : piece;
}

char *alt_arena_text(alt_arena *arena, const char *text)
{
    return ALT_COPY(arena, char, text, strlen(text) + 1);
}

char *alt_arena_print(alt_arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *text = length < 0 ? NULL : ALT_NEW(arena, char, (size_t)length + 1);
    if (!text) return NULL;
    va_start(arguments, format);
    (void)vsnprintf(text, (size_t)length + 1, format, arguments);
    va_end(arguments);
    return text;
}

void alt_arena_poison_since(alt_arena *arena, alt_mark mark)
{
    if (!arena->current) return;
    alt_chunk *chunk = mark.chunk ? mark.chunk : arena->first;
    char *from = mark.chunk ? mark.next : room_of(chunk);
    for (;; chunk = chunk->next, from = room_of(chunk)) {
        POISON(from, (size_t)(room_of(chunk) + chunk->size - from));
        if (chunk == arena->current) break;
    }
    (void)from;
}

void alt_arena_reset(alt_arena *arena)
{
    alt_arena_rewind(arena, (alt_mark){0});
}

void *alt_list_grow(alt_arena *arena, void *items, int32_t *capacity, int64_t wanted, size_t size)
{
    int64_t room = *capacity < 8 ? 16 : 2 * (int64_t)*capacity;
    if (room < wanted) room = wanted;
    if (room > INT32_MAX || (size_t)room > SIZE_MAX / size) return items;
    void *moved = arena == ALT_HEAP ? realloc(items, (size_t)room * size)
                                    : alt_arena_take(arena, (size_t)room, size);
    if (!moved) return items;
    if (arena != ALT_HEAP && items) memcpy(moved, items, (size_t)*capacity * size);
    *capacity = (int32_t)room;
    return moved;
}
