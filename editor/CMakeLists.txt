# With ALLOT_EDITOR=AUTO, whatever is missing leaves the editor out; with ON it is an error.
macro(do_without why)
  if(NOT ALLOT_EDITOR STREQUAL "AUTO")
    message(FATAL_ERROR "The editor cannot be built: ${why}")
  endif()
  message(WARNING "The editor is left out: ${why}")
  return()
endmacro()

pkg_check_modules(MICROHTTPD IMPORTED_TARGET libmicrohttpd>=0.9.73)
pkg_check_modules(GDAL REQUIRED IMPORTED_TARGET gdal)
if(NOT MICROHTTPD_FOUND)
  do_without("it needs libmicrohttpd 0.9.73 or later.")
endif()
include(${PROJECT_SOURCE_DIR}/cmake/node.cmake)
if(node_fault)
  do_without("${node_fault}")
endif()

file(GLOB_RECURSE page CONFIGURE_DEPENDS web/*)
set(examples ${PROJECT_SOURCE_DIR}/examples/town.geojson ${PROJECT_SOURCE_DIR}/examples/pond.geojson)
add_custom_command(OUTPUT assets.c
  COMMAND ${NODE} ${CMAKE_CURRENT_SOURCE_DIR}/bundle.js assets.c ${examples}
  DEPENDS bundle.js ${lock} ${page} ${examples}
  COMMENT "Bundling the editor's page" VERBATIM)

file(GLOB sources CONFIGURE_DEPENDS server/*.c)
add_library(allot_editor STATIC ${sources} assets.c)
target_include_directories(allot_editor PUBLIC server PRIVATE ../src)
target_compile_definitions(allot_editor INTERFACE ALLOT_HAS_EDITOR)
target_link_libraries(allot_editor PUBLIC allot_io
  PRIVATE PkgConfig::MICROHTTPD PkgConfig::JANSSON PkgConfig::GDAL ${math_library})
target_link_libraries(allot PRIVATE allot_editor)

add_custom_target(bench_editor
  COMMAND ${NODE} ${CMAKE_CURRENT_SOURCE_DIR}/run.js ${PROJECT_SOURCE_DIR}/bench/editor/drag.ts $<TARGET_FILE:allot>
  USES_TERMINAL VERBATIM)
