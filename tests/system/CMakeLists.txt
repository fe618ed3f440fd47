# The file library's system calls, without the rest of it, so that they can be tested with no GDAL.
add_library(system_calls STATIC ${os_source} ${PROJECT_SOURCE_DIR}/io/base/path.c)
target_compile_definitions(system_calls PUBLIC ${posix})
target_include_directories(system_calls PUBLIC ${PROJECT_SOURCE_DIR}/io ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(system_calls PUBLIC allot_static ${os_libraries})

foreach(name files process)
  add_executable(test_system_${name} ${name}.c)
  target_link_libraries(test_system_${name} PRIVATE system_calls)
  set_target_properties(test_system_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
endforeach()
target_link_libraries(test_system_files PRIVATE PkgConfig::CMOCKA)
add_test(NAME system_files COMMAND test_system_files)
if(CMAKE_HOST_UNIX)
  add_test(NAME system_process COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/process.sh
    ${CMAKE_CROSSCOMPILING_EMULATOR} $<TARGET_FILE:test_system_process>)
  set_tests_properties(system_process PROPERTIES TIMEOUT 120)
endif()
