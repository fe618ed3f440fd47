file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
# A file named *_geos.c needs GEOS. One named *_nogeos.c stands in for it in the build without.
if(ALLOT_GEOS)
  list(FILTER sources EXCLUDE REGEX "_nogeos\\.c$")
else()
  list(FILTER sources EXCLUDE REGEX "_geos\\.c$")
endif()

allot_add_objects(allot ${sources})
# Most loops go round a ring of four to eight points, where GCC's vectors cost more than they save.
# These two flags turn them off for loops alone, in words that clang-tidy also knows.
target_compile_options(allot_objects PRIVATE "$<$<C_COMPILER_ID:GNU>:-fno-tree-vectorize;-ftree-slp-vectorize>")
if(NOT ALLOT_VECTORS)
  add_compile_definitions(ALT_PLAIN_LANES)
endif()
if(ALLOT_FUZZ)
  # Tracing comparisons helps a fuzzer through text. In geometry it only takes most of the time.
  list(FILTER sources EXCLUDE REGEX "/(params|base)/")
  set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS -fno-sanitize-coverage=trace-cmp)
endif()

set(needs ${math_library})
# Windows has its own threads, and base/thread.h asks Emscripten whether it has any.
if(NOT WIN32 AND NOT EMSCRIPTEN)
  set(THREADS_PREFER_PTHREAD_FLAG ON)
  find_package(Threads)
  if(CMAKE_USE_PTHREADS_INIT)
    list(APPEND needs Threads::Threads)
  else()
    add_compile_definitions(ALT_NO_THREADS)
  endif()
endif()
if(ALLOT_GEOS)
  list(APPEND needs PkgConfig::GEOS)
endif()
foreach(library ${objects})
  target_include_directories(${library} PRIVATE . ../include)
  target_link_libraries(${library} PRIVATE ${needs})
endforeach()

# allot_static keeps its internal names, for the program and the tests.
add_library(allot_static STATIC $<TARGET_OBJECTS:allot_objects>)
allot_add_sealed(allot_sealed allot_objects)
if(EMSCRIPTEN) # It has no shared libraries, so a second archive stands in.
  add_library(allot_shared STATIC $<TARGET_OBJECTS:allot_objects>)
  set_target_properties(allot_shared PROPERTIES SUFFIX .whole.a)
else()
  add_library(allot_shared SHARED $<TARGET_OBJECTS:${exported}>)
endif()
foreach(library allot_static allot_sealed allot_shared)
  target_include_directories(${library} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(${library} PRIVATE ${needs})
endforeach()
target_compile_definitions(allot_static INTERFACE ALLOT_STATIC)
target_compile_definitions(allot_sealed INTERFACE ALLOT_STATIC)
set_target_properties(allot_sealed PROPERTIES OUTPUT_NAME allot${static_suffix} EXPORT_NAME static)
set_target_properties(allot_shared PROPERTIES OUTPUT_NAME allot EXPORT_NAME allot PREFIX lib
  VERSION ${PROJECT_VERSION} SOVERSION 0)
add_library(allot::static ALIAS allot_sealed)
add_library(allot::allot ALIAS allot_shared)

# What the installed file library takes from the core's insides, which liballot does not export.
# These have no state and no public functions, so a second copy does no harm.
add_library(allot_helpers STATIC EXCLUDE_FROM_ALL
  "$<FILTER:$<TARGET_OBJECTS:allot_objects>,INCLUDE,/(base/(arena|error|memory|shares|sort|text)|geometry/[a-z_]+)\\.c\\.o>")
add_dependencies(allot_helpers allot_objects)
set_target_properties(allot_helpers PROPERTIES LINKER_LANGUAGE C)
