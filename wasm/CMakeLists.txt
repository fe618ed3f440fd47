if(NOT EMSCRIPTEN)
  message(FATAL_ERROR "The npm package is built with Emscripten: run scripts/build-wasm")
endif()
include(${PROJECT_SOURCE_DIR}/cmake/node.cmake)
if(node_fault)
  message(FATAL_ERROR "The npm package cannot be built: ${node_fault}")
endif()

set(here ${CMAKE_CURRENT_SOURCE_DIR})
set(exports ${CMAKE_CURRENT_BINARY_DIR}/exports.json)
file(GLOB headers CONFIGURE_DEPENDS ../include/*.h)
add_custom_command(OUTPUT ${exports} ${here}/src/generated/bindings.ts
  COMMAND ${NODE} ${here}/tools/bindings.js ${CMAKE_C_COMPILER} ${exports}
  DEPENDS tools/bindings.js glue.h ${headers}
  COMMENT "Binding the headers to TypeScript" VERBATIM)

# A module that stands alone, and needs none of Emscripten's JavaScript.
math(EXPR stack "8 * 1024 * 1024")
add_executable(allot_wasm glue.c ../io/analysis/breach_words.c ${exports})
target_include_directories(allot_wasm PRIVATE ../src)
target_link_libraries(allot_wasm PRIVATE allot_static)
set_target_properties(allot_wasm PROPERTIES OUTPUT_NAME allot SUFFIX .wasm LINK_DEPENDS ${exports})
target_link_options(allot_wasm PRIVATE --no-entry -sEXPORTED_FUNCTIONS=@${exports} -sWASM_BIGINT
  -sERROR_ON_UNDEFINED_SYMBOLS=0 -sWARN_ON_UNDEFINED_SYMBOLS=0 # The callbacks of glue.c.
  # Memory grows to 2 GB, so that no address is negative in JavaScript.
  -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=2GB
  # The stack is as large as a Linux thread's. It comes first, so that an overflow is a trap.
  -sTOTAL_STACK=${stack} -sGLOBAL_BASE=${stack} -Wl,--stack-first
  -O1) # The objects are optimised already, and Binaryen would take long to gain little.

set(package ${PROJECT_BINARY_DIR}/package)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.ts tools/* example/* ../presets/*.json)
list(FILTER sources EXCLUDE REGEX "/src/generated/")
add_custom_command(OUTPUT ${package}/package.json ${here}/src/generated/tables.ts
  COMMAND ${NODE} ${here}/tools/package.js $<TARGET_FILE:allot_wasm> ${package} ${PROJECT_VERSION}
  DEPENDS allot_wasm ${sources} ${lock} package.json src/tsconfig.json ../docs/javascript.md
  COMMENT "Assembling the npm package" VERBATIM)
add_custom_target(allot_npm ALL DEPENDS ${package}/package.json)
