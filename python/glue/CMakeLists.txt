# One library with the core and the file library, for ctypes to load.
if(NOT TARGET allot_io)
  add_subdirectory(${PROJECT_SOURCE_DIR}/io io)
endif()

file(GLOB sources CONFIGURE_DEPENDS *.c)

add_library(allot_python MODULE ${sources})
target_link_libraries(allot_python PRIVATE allot_io)
# Python calls public functions that nothing here does, so all of both archives is kept.
target_link_options(allot_python PRIVATE
  "LINKER:--whole-archive,$<TARGET_FILE:allot_io>,$<TARGET_FILE:allot_static>,--no-whole-archive"
  LINKER:-Bsymbolic)
