// assets.h: the page and the example town, which bundle.js writes into the program.
#pragma once
#include <stddef.h>
#include <string.h>

typedef struct {
    const char *name, *type; // A NULL name ends the list.
    const unsigned char *bytes;
    size_t size;
} editor_asset;

extern const editor_asset editor_assets[];

// NULL if there is none of that name.
static inline const editor_asset *editor_find_asset(const char *name)
{
    for (const editor_asset *asset = editor_assets; asset->name; asset++)
        if (strcmp(asset->name, name) == 0) return asset;
    return NULL;
}
