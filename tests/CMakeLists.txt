pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support})
target_include_directories(test_support PUBLIC . ../src)
target_link_libraries(test_support PUBLIC allot_static PkgConfig::CMOCKA PkgConfig::GEOS ${math_library})

# Each library/*.c is one program.
file(GLOB programs CONFIGURE_DEPENDS library/*.c)
foreach(source ${programs})
  get_filename_component(name ${source} NAME_WE)
  add_executable(test_${name} ${source})
  target_link_libraries(test_${name} PRIVATE test_support)
  set_target_properties(test_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_test(NAME ${name} COMMAND test_${name})
endforeach()

add_subdirectory(system)
# These start the program as POSIX does.
if(ALLOT_PROGRAM AND NOT WIN32)
  add_subdirectory(program)
endif()
