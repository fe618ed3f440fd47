# Finds Node.js as NODE, and installs the npm packages that the editor and the npm package are built
# and checked with. They go into editor/, where all build folders and the linters find them.
# Sets `lock` to their list, and `node_fault` to what went wrong, if anything did.
set(node_fault "")
set(lock ${PROJECT_SOURCE_DIR}/editor/package-lock.json)
find_program(NODE NAMES node nodejs)
find_program(NPM npm)
if(NOT NODE OR NOT NPM)
  set(node_fault "it needs Node.js and npm.")
  return()
endif()
execute_process(COMMAND ${NODE} --version OUTPUT_VARIABLE node_version OUTPUT_STRIP_TRAILING_WHITESPACE)
string(REPLACE "v" "" node_version "${node_version}")
if(node_version VERSION_LESS 18)
  set(node_fault "it needs Node.js 18 or later, not ${node_version}.")
  return()
endif()

file(SHA256 ${lock} lock_hash)
set(stamp ${PROJECT_SOURCE_DIR}/editor/node_modules/.installed-${lock_hash})
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${lock})
if(NOT EXISTS ${stamp})
  message(STATUS "Installing the editor's npm packages")
  execute_process(COMMAND ${NPM} ci --include=dev --ignore-scripts --no-audit --no-fund --prefer-offline
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/editor TIMEOUT 600
    RESULT_VARIABLE failed OUTPUT_QUIET ERROR_VARIABLE complaint)
  if(failed)
    set(node_fault "npm ci failed.\n${complaint}")
    return()
  endif()
  file(TOUCH ${stamp})
endif()
