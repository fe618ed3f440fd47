# Writes the C reference into a folder: cmake -DOUT=FOLDER -P make.cmake
# It fails on any warning, such as that a declaration is not described or that a link leads nowhere.
get_filename_component(root ${CMAKE_CURRENT_LIST_DIR}/../.. ABSOLUTE)
get_filename_component(OUT ${OUT} ABSOLUTE)
find_program(DOXYGEN doxygen REQUIRED)
file(STRINGS ${root}/include/allot.h version REGEX "^#define ALLOT_VERSION ")
string(REGEX MATCH "[0-9.]+" version "${version}")

file(REMOVE_RECURSE ${OUT}/reference)
file(WRITE ${OUT}/Doxyfile "@INCLUDE = cmake/reference/Doxyfile
PROJECT_NUMBER = ${version}\nOUTPUT_DIRECTORY = \"${OUT}\"\nHTML_OUTPUT = reference\n")
execute_process(COMMAND ${DOXYGEN} ${OUT}/Doxyfile WORKING_DIRECTORY ${root}
  RESULT_VARIABLE failed ERROR_VARIABLE warnings)
# A field such as `size` or `x` needs no words of its own.
string(REGEX REPLACE "[^\n]*\\(variable\\) of (class|struct|union) [^\n]* is not documented\\.\n" "" warnings "${warnings}")
if(failed OR warnings)
  message(NOTICE "${warnings}")
  message(FATAL_ERROR "The C reference has faults.")
endif()
