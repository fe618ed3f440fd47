# Each *.ts is one program. All but the server's need Chromium, and gain nothing from a sanitizer.
file(GLOB programs CONFIGURE_DEPENDS *.ts)
if(ALLOT_SANITIZE)
  set(programs ${CMAKE_CURRENT_SOURCE_DIR}/server.ts ${CMAKE_CURRENT_SOURCE_DIR}/underlays.ts)
endif()
foreach(source ${programs})
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME editor_${name} COMMAND ${NODE} ${PROJECT_SOURCE_DIR}/editor/run.js ${source} $<TARGET_FILE:allot>)
  set_tests_properties(editor_${name} PROPERTIES TIMEOUT 600)
endforeach()
set_tests_properties(editor_server editor_underlays PROPERTIES ENVIRONMENT
  "LSAN_OPTIONS=print_suppressions=0:suppressions='${PROJECT_SOURCE_DIR}/tests/program/support/leaks.txt'")
