pkg_check_modules(GDAL REQUIRED IMPORTED_TARGET gdal>=3.4)
pkg_check_modules(SQLITE REQUIRED IMPORTED_TARGET sqlite3)
pkg_check_modules(CAIRO REQUIRED IMPORTED_TARGET cairo)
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

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(allot_io STATIC ${sources})
target_compile_definitions(allot_io PUBLIC _XOPEN_SOURCE=700)
target_include_directories(allot_io PUBLIC . ../src PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(allot_io PUBLIC allot_static
  PRIVATE PkgConfig::GDAL PkgConfig::SQLITE PkgConfig::CAIRO PkgConfig::JANSSON BZip2::BZip2 Iconv::Iconv m)
add_library(allot::io ALIAS allot_io)
