// arena.h: memory that is taken piece by piece and given back all at once.
// An arena keeps its chunks when it is rewound, so steady work makes no calls to the allocator.
#pragma once
#include "base/context.h"

// Its room follows it.
typedef struct alt_chunk {
    struct alt_chunk *next;
    size_t size;
} alt_chunk;

// All zeros is an empty arena that takes from malloc().
typedef struct {
    allot_allocator allocator;
    alt_chunk *first, *current;
    char *next, *end;
} alt_arena;

typedef struct {
    alt_chunk *chunk;
    char *next;
} alt_mark;

alt_arena alt_arena_make(const allot_allocator *allocator);
void alt_arena_free(alt_arena *arena);

#if defined(__SANITIZE_ADDRESS__)
#define ALT_SANITIZING
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define ALT_SANITIZING
#endif
#endif

enum { ALT_ALIGNMENT = 8 };

// alt_arena_take(), for what is large or does not fit in the present chunk.
void *alt_arena_take_any(alt_arena *arena, size_t count, size_t size);

// Uninitialised room for `count` items, aligned for doubles and pointers. NULL only on failure.
static inline void *alt_arena_take(alt_arena *arena, size_t count, size_t size)
{
#ifndef ALT_SANITIZING
    size_t bytes = (count * size + ALT_ALIGNMENT - 1) & ~(size_t)(ALT_ALIGNMENT - 1);
    if (count <= UINT16_MAX && size <= UINT16_MAX &&
        bytes < (uintptr_t)arena->end - (uintptr_t)arena->next) {
        arena->next += bytes;
        return arena->next - bytes;
    }
#endif
    return alt_arena_take_any(arena, count, size);
}

void *alt_arena_zeroed(alt_arena *arena, size_t count, size_t size);
void *alt_arena_copy(alt_arena *arena, const void *items, size_t count, size_t size);
char *alt_arena_text(alt_arena *arena, const char *text);
char *alt_arena_print(alt_arena *arena, const char *format, ...) ALT_PRINTF(2, 3);

#define ALT_NEW(arena, type, count) ((type *)alt_arena_take(arena, (size_t)(count), sizeof(type)))
#define ALT_ZEROED(arena, type, count)                                                             \
    ((type *)alt_arena_zeroed(arena, (size_t)(count), sizeof(type)))
#define ALT_COPY(arena, type, items, count)                                                        \
    ((type *)alt_arena_copy(arena, items, (size_t)(count), sizeof(type)))

static inline alt_mark alt_arena_mark(const alt_arena *arena)
{
    return (alt_mark){arena->current, arena->next};
}

// Tells the address sanitizer what alt_arena_rewind() is about to give back.
void alt_arena_poison_since(alt_arena *arena, alt_mark mark);

// Gives back all that was taken since the mark, including the room of any list that grew since.
static inline void alt_arena_rewind(alt_arena *arena, alt_mark mark)
{
#ifdef ALT_SANITIZING
    alt_arena_poison_since(arena, mark);
#endif
    arena->next = mark.next;
    if (arena->current == mark.chunk) return;
    arena->current = mark.chunk;
    arena->end = mark.chunk ? (char *)(mark.chunk + 1) + mark.chunk->size : NULL;
}

void alt_arena_reset(alt_arena *arena);

// A list that grows in an arena. Start it zeroed. Growing moves the items.
#define ALT_LIST(type)                                                                             \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses): a type takes none */                   \
        int32_t count, capacity;                                                                   \
    }

typedef ALT_LIST(int32_t) alt_ints;
typedef ALT_LIST(double) alt_doubles;
typedef ALT_LIST(allot_point) alt_points;

// In place of an arena, for a long list that should not leave its old room behind as it grows.
// Free its `items` with free(). Not for the core, whose memory all comes from the caller.
#define ALT_HEAP ((alt_arena *)NULL)

// Returns the items in their new room, or as they were if there is no memory.
void *alt_list_grow(alt_arena *arena, void *items, int32_t *capacity, int64_t wanted, size_t size);

// Makes room for `more` further items. False if there is no memory.
#define ALT_RESERVE(arena, list, more)                                                             \
    ((list).capacity - (list).count >= (more) ||                                                   \
     ((list).items = alt_list_grow(arena, (list).items, &(list).capacity,                          \
                                   (int64_t)(list).count + (more), sizeof *(list).items),          \
      (list).items && (list).capacity - (list).count >= (more)))

// Appends an item. False if there is no memory.
#define ALT_PUSH(arena, list, ...)                                                                 \
    (ALT_RESERVE(arena, list, 1) && ((list).items[(list).count] = (__VA_ARGS__), ++(list).count))
