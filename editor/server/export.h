// export.h: downloads in every format, and the model that the 3D view shows.
#pragma once
#include "call.h"

editor_handler editor_export, editor_model;
