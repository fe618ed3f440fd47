# Builds the examples against an installed allot, or with -DALLOT_URL=... against a git repository.
cmake_minimum_required(VERSION 3.18)
project(allot_examples LANGUAGES C)

if(ALLOT_URL)
  include(FetchContent)
  set(ALLOT_TAG main CACHE STRING "The commit or branch to fetch")
  FetchContent_Declare(allot GIT_REPOSITORY ${ALLOT_URL} GIT_TAG ${ALLOT_TAG})
  FetchContent_MakeAvailable(allot)
else()
  find_package(allot 0.2 REQUIRED)
endif()

add_executable(one_block one_block.c)
target_link_libraries(one_block PRIVATE allot::allot)
add_executable(edit_city edit_city.c)
target_link_libraries(edit_city PRIVATE allot::allot)
add_executable(lay_out lay_out.c)
target_link_libraries(lay_out PRIVATE allot::static)

# The file library is there wherever the program was built.
if(TARGET allot::io)
  add_executable(run_job run_job.c)
  target_link_libraries(run_job PRIVATE allot::io)
  add_executable(edit_file edit_file.c)
  target_link_libraries(edit_file PRIVATE allot::io)
  add_executable(edit_file_static edit_file.c)
  target_link_libraries(edit_file_static PRIVATE allot::io_static)
endif()
