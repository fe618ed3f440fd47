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
find_program(NODE NAMES node nodejs)
find_program(NPM npm)
if(NOT MICROHTTPD_FOUND OR NOT NODE OR NOT NPM)
  do_without("it needs libmicrohttpd 0.9.73 or later, Node.js and npm.")
endif()
execute_process(COMMAND ${NODE} --version OUTPUT_VARIABLE node_version OUTPUT_STRIP_TRAILING_WHITESPACE)
string(REPLACE "v" "" node_version "${node_version}")
if(node_version VERSION_LESS 18)
  do_without("it needs Node.js 18 or later, not ${node_version}.")
endif()

# The packages go beside package.json, where all build folders and the linters find them.
set(lock ${CMAKE_CURRENT_SOURCE_DIR}/package-lock.json)
file(SHA256 ${lock} lock_hash)
set(stamp ${CMAKE_CURRENT_SOURCE_DIR}/node_modules/.installed-${lock_hash})
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${lock})
if(NOT EXISTS ${stamp})
  message(STATUS "Installing the editor's npm packages")
  execute_process(COMMAND ${NPM} ci --include=dev --ignore-scripts --no-audit --no-fund --prefer-offline
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR} TIMEOUT 600
    RESULT_VARIABLE failed OUTPUT_QUIET ERROR_VARIABLE complaint)
  if(failed)
    do_without("npm ci failed.\n${complaint}")
  endif()
  file(TOUCH ${stamp})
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
