pkg_check_modules(GDAL REQUIRED IMPORTED_TARGET gdal>=3.4)
pkg_check_modules(SQLITE REQUIRED IMPORTED_TARGET sqlite3)
pkg_check_modules(CAIRO REQUIRED IMPORTED_TARGET cairo-pdf pangocairo>=1.44)
find_package(BZip2 REQUIRED)
find_package(Iconv REQUIRED) # Part of glibc, and a library of its own elsewhere.
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET GLOBAL jansson)

# Each presets/NAME.json becomes a row of a table.
file(GLOB presets CONFIGURE_DEPENDS ../presets/*.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${presets})
set(rows "")
foreach(preset ${presets})
  get_filename_component(name ${preset} NAME_WE)
  file(READ ${preset} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND rows "{\"${name}\", \"${bytes}\"},\n")
endforeach()
file(CONFIGURE OUTPUT presets.inc CONTENT "${rows}" @ONLY)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c ../jobs/*.c)
list(FILTER sources EXCLUDE REGEX "/os_[a-z]+\\.c$")
list(APPEND sources ${os_source})

set(needs PkgConfig::GDAL PkgConfig::SQLITE PkgConfig::CAIRO PkgConfig::JANSSON BZip2::BZip2 Iconv::Iconv
  ${os_libraries})

allot_add_objects(allot_io ${sources})
foreach(library ${objects})
  target_compile_definitions(${library} PRIVATE ${posix})
  target_include_directories(${library} PRIVATE . ../src ../include ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(${library} PRIVATE ${needs})
endforeach()

# For the program and the tests, with its internal names.
add_library(allot_io STATIC $<TARGET_OBJECTS:allot_io_objects>)
target_compile_definitions(allot_io INTERFACE ${posix})
target_include_directories(allot_io INTERFACE . ../src)
target_link_libraries(allot_io PUBLIC allot_static PRIVATE ${needs})
set_target_properties(allot_io PROPERTIES OUTPUT_NAME allot_io_static)

# The two that are installed.
add_library(allot_io_shared SHARED $<TARGET_OBJECTS:${exported}>)
target_link_libraries(allot_io_shared PUBLIC allot_shared PRIVATE allot_helpers ${needs})
if(NOT ALLOT_SANITIZE)
  # So that a call into the core's insides, beyond allot_helpers, fails here and not for a user.
  allot_link_if_able(allot_io_shared LINKER_FINDS_UNDEFINED --no-undefined)
  allot_link_if_able(allot_io_shared LINKER_READS_EXPORTS "--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
endif()
set_target_properties(allot_io_shared PROPERTIES OUTPUT_NAME allot_io EXPORT_NAME io PREFIX lib
  VERSION ${PROJECT_VERSION} SOVERSION 0)

allot_add_sealed(allot_io_sealed allot_io_objects allot_helpers)
# Once installed, these four come under a name that cannot be one of the user's own.
list(TRANSFORM needs REPLACE "PkgConfig::.+" "$<BUILD_INTERFACE:\\0>")
target_link_libraries(allot_io_sealed PUBLIC allot_sealed
  PRIVATE ${needs} $<INSTALL_INTERFACE:PkgConfig::ALLOT_IO_NEEDS>)
set_target_properties(allot_io_sealed PROPERTIES OUTPUT_NAME allot_io${static_suffix} EXPORT_NAME io_static)

add_library(allot::io ALIAS allot_io_shared)
add_library(allot::io_static ALIAS allot_io_sealed)
