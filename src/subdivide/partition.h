// partition.h: dividing a holding by `lots`, `shares` or `areas`.
#pragma once
#include "parcel/parcels.h"
#include "subdivide/splitter.h"

// Divides the faces that are not locked. Gives ALLOT_FAILED if it found no lines that have the
// areas and keep clear of the buildings.
allot_status alt_split_partition(alt_splitter *s);

// Numbers listed parts as the list does, and starts the numbers of any lots at `first_number`.
void alt_partition_number(const alt_lot_settings *settings, allot_parcels *parcels);
