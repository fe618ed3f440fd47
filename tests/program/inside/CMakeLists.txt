# The commands and the editor's handlers, without main() and without the socket.
set(cli ${PROJECT_SOURCE_DIR}/cli)
set(server ${PROJECT_SOURCE_DIR}/editor/server)
file(GLOB sources CONFIGURE_DEPENDS ${cli}/*.c ${server}/*.c)
list(FILTER sources EXCLUDE REGEX "/(main|manual|http)\\.c$")
pkg_check_modules(GDAL REQUIRED IMPORTED_TARGET gdal)
add_library(inside STATIC commands.c editor.c samples.c ${sources})
target_include_directories(inside PUBLIC .. ${cli} ${server} ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(inside PUBLIC allot_io PkgConfig::JANSSON PkgConfig::GDAL m)
