pkg_check_modules(GDAL REQUIRED IMPORTED_TARGET gdal)
pkg_check_modules(SQLITE REQUIRED IMPORTED_TARGET sqlite3)

add_library(program_support STATIC support/osm.c support/user.c)
target_compile_definitions(program_support
  PUBLIC PROGRAM="$<TARGET_FILE:allot>" SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")
target_link_libraries(program_support
  PUBLIC allot_io PkgConfig::CMOCKA PkgConfig::GDAL PkgConfig::SQLITE PkgConfig::JANSSON
         PkgConfig::GEOS m)

add_subdirectory(inside)

# Each *.c is one program.
find_package(BZip2 REQUIRED)
file(GLOB programs CONFIGURE_DEPENDS *.c)
foreach(source ${programs})
  get_filename_component(name ${source} NAME_WE)
  add_executable(test_program_${name} ${source})
  add_dependencies(test_program_${name} allot)
  target_link_libraries(test_program_${name} PRIVATE program_support BZip2::BZip2)
  set_target_properties(test_program_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_test(NAME program_${name} COMMAND test_program_${name})
  set_tests_properties(program_${name} PROPERTIES TIMEOUT 900)
endforeach()
foreach(name check foreign_formats full_disk holdings leftovers no_memory osm_context osm_streets plan reopening terrain)
  target_link_libraries(test_program_${name} PRIVATE inside)
endforeach()
pkg_check_modules(CAIRO_JUDGE REQUIRED IMPORTED_TARGET cairo)
target_link_libraries(test_program_sheets PRIVATE inside PkgConfig::CAIRO_JUDGE)
target_link_libraries(test_program_cad PRIVATE inside)
file(GLOB glue CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/python/glue/*.c)
target_sources(test_program_no_memory PRIVATE ${glue})
target_include_directories(test_program_no_memory PRIVATE ${PROJECT_SOURCE_DIR}/python/glue)

# Two make calls fail on purpose, which takes a linker that can wrap them. CTest lists them as not
# run if there is none.
check_linker_flag(C LINKER:--wrap=malloc LINKER_WRAPS)
if(LINKER_WRAPS)
  target_link_options(test_program_no_memory PRIVATE
    LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=json_loadb,--wrap=json_dumps)
  target_link_options(test_program_leftovers PRIVATE LINKER:--wrap=rename)
else()
  set_target_properties(test_program_no_memory test_program_leftovers PROPERTIES EXCLUDE_FROM_ALL ON)
  set_tests_properties(program_no_memory program_leftovers PROPERTIES DISABLED ON)
endif()

add_test(NAME program_docs COMMAND python3 -B ${PROJECT_SOURCE_DIR}/tests/manual/check.py $<TARGET_FILE:allot>)
