# One library with the core and the file library, for ctypes to load.
if(NOT TARGET allot_io)
  add_subdirectory(${PROJECT_SOURCE_DIR}/io io)
endif()

file(GLOB sources CONFIGURE_DEPENDS *.c)

# Python calls public functions that nothing here does, so it has every object of both libraries.
if(WIN32)
  set(parts $<TARGET_OBJECTS:allot_io_exported> $<TARGET_OBJECTS:allot_exported>)
else()
  set(parts $<TARGET_OBJECTS:allot_io_objects> $<TARGET_OBJECTS:allot_objects>)
endif()
add_library(allot_python MODULE ${sources} ${parts})
target_compile_definitions(allot_python PRIVATE ALLOT_BUILDING_SHARED)
target_link_libraries(allot_python PRIVATE allot_io)
set_target_properties(allot_python PROPERTIES PREFIX lib)
# It calls its own functions, though the process may have loaded another allot.
allot_link_if_able(allot_python LINKER_BINDS_LOCALLY -Bsymbolic)
