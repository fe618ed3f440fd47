file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(allot ${sources})
target_include_directories(allot PRIVATE .)
target_link_libraries(allot PRIVATE allot_io PkgConfig::JANSSON m)
