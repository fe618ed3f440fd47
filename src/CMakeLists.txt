file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
# A file named *_geos.c needs GEOS. One named *_nogeos.c stands in for it in the build without.
if(ALLOT_GEOS)
  list(FILTER sources EXCLUDE REGEX "_nogeos\\.c$")
else()
  list(FILTER sources EXCLUDE REGEX "_geos\\.c$")
endif()

add_library(allot_objects OBJECT ${sources})
target_include_directories(allot_objects PRIVATE . ../include)
if(NOT ALLOT_VECTORS)
  target_compile_definitions(allot_objects PRIVATE ALT_PLAIN_LANES)
endif()
if(ALLOT_FUZZ)
  # Tracing comparisons helps a fuzzer through text. In geometry it only takes most of the time.
  list(FILTER sources EXCLUDE REGEX "/(params|base)/")
  set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS -fno-sanitize-coverage=trace-cmp)
endif()

set(needs $<$<BOOL:${UNIX}>:m>)
set(THREADS_PREFER_PTHREAD_FLAG ON)
find_package(Threads)
if(CMAKE_USE_PTHREADS_INIT)
  target_compile_definitions(allot_objects PRIVATE ALT_PTHREADS)
  list(APPEND needs Threads::Threads)
endif()
if(ALLOT_GEOS)
  list(APPEND needs PkgConfig::GEOS)
endif()
target_link_libraries(allot_objects PRIVATE ${needs})
target_compile_definitions(allot_objects PRIVATE ALLOT_BUILDING_SHARED)

# The static library that others link has its internal names made local, so that they cannot clash.
# allot_static keeps them, for the program and the tests.
set(sealed $<TARGET_OBJECTS:allot_objects>)
if(CMAKE_EXECUTABLE_FORMAT STREQUAL ELF AND CMAKE_OBJCOPY AND NOT ALLOT_SANITIZE)
  set(sealed ${CMAKE_CURRENT_BINARY_DIR}/allot.o)
  add_custom_command(OUTPUT ${sealed}
    COMMAND ${CMAKE_C_COMPILER} -r -nostdlib -o ${sealed} $<TARGET_OBJECTS:allot_objects>
    COMMAND ${CMAKE_OBJCOPY} --localize-hidden ${sealed}
    DEPENDS allot_objects $<TARGET_OBJECTS:allot_objects>
    COMMAND_EXPAND_LISTS VERBATIM)
endif()

add_library(allot_static STATIC $<TARGET_OBJECTS:allot_objects>)
add_library(allot_sealed STATIC ${sealed})
add_library(allot_shared SHARED $<TARGET_OBJECTS:allot_objects>)
foreach(library allot_static allot_sealed allot_shared)
  target_include_directories(${library} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(${library} PRIVATE ${needs})
endforeach()
set_target_properties(allot_sealed PROPERTIES OUTPUT_NAME allot EXPORT_NAME static LINKER_LANGUAGE C)
set_target_properties(allot_shared PROPERTIES OUTPUT_NAME allot EXPORT_NAME allot
  VERSION ${PROJECT_VERSION} SOVERSION 0)
add_library(allot::static ALIAS allot_sealed)
add_library(allot::allot ALIAS allot_shared)
