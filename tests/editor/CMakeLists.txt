# Each *.ts is one program. The cases that need Chromium gain nothing from a sanitizer.
file(GLOB programs CONFIGURE_DEPENDS *.ts)
set(leaks ${PROJECT_SOURCE_DIR}/tests/program/support/leaks.txt)
foreach(source ${programs})
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME editor_${name} COMMAND ${NODE} ${PROJECT_SOURCE_DIR}/editor/run.js ${source} $<TARGET_FILE:allot>)
  set_tests_properties(editor_${name} PROPERTIES TIMEOUT 600)
  if(ALLOT_SANITIZE)
    set_tests_properties(editor_${name} PROPERTIES ENVIRONMENT
      "WITHOUT_BROWSER=1;LSAN_OPTIONS=print_suppressions=0:suppressions='${leaks}'")
  endif()
endforeach()
set_tests_properties(editor_firefox PROPERTIES SKIP_REGULAR_EXPRESSION "Firefox is not installed")
