// store.h: references in a project's GeoPackage.
//
// They are in two plain tables that gpkg_contents does not list, so no reader takes them for
// layers. Each has the plane that its points are in, since the town's may be another when it is
// reopened.
#pragma once
#include "reference/reference.h"

// One that cannot be used is left in the file, with a note.
allot_status alt_io_references_load(allot_io_project *project, alt_io_references *all);
// Writes what has changed, in one transaction.
allot_status alt_io_references_save(allot_io_project *project, alt_io_references *all);
