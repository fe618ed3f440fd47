# How the libraries are put together on each system.
include(CheckLinkerFlag)

if(WIN32)
  set(os_source ${PROJECT_SOURCE_DIR}/io/base/os_windows.c)
  set(os_libraries advapi32 bcrypt shell32 ws2_32)
  # A DLL comes with an import library, which MSVC would name as it names the static one.
  set(static_suffix -static)
else()
  set(os_source ${PROJECT_SOURCE_DIR}/io/base/os_posix.c)
  set(os_libraries m)
  set(math_library m)
  set(posix _XOPEN_SOURCE=700)
endif()

# Adds the object library NAME_objects, for static libraries, and sets `exported` to the one for a
# shared library. They differ only on Windows, where an object says what is exported: a program
# that had such objects linked in would export them too. `objects` is set to both.
function(allot_add_objects name)
  set(exported ${name}_objects)
  add_library(${name}_objects OBJECT ${ARGN})
  if(WIN32)
    target_compile_definitions(${name}_objects PRIVATE ALLOT_STATIC)
    set(exported ${name}_exported)
    add_library(${exported} OBJECT ${ARGN})
  endif()
  target_compile_definitions(${exported} PRIVATE ALLOT_BUILDING_SHARED)
  set(objects ${name}_objects ${exported})
  list(REMOVE_DUPLICATES objects)
  set(objects ${objects} PARENT_SCOPE)
  set(exported ${exported} PARENT_SCOPE)
endfunction()

# Adds a static library for others to link, from the object library `objects` and what that needs
# of any further archives. Where the tools can, its internal names are made local, so that they
# cannot clash.
function(allot_add_sealed name objects)
  set(sealed $<TARGET_OBJECTS:${objects}>)
  if(CMAKE_EXECUTABLE_FORMAT STREQUAL ELF AND CMAKE_OBJCOPY AND NOT ALLOT_SANITIZE)
    set(sealed ${CMAKE_CURRENT_BINARY_DIR}/${name}.o)
    list(TRANSFORM ARGN REPLACE ".+" "$<TARGET_FILE:\\0>" OUTPUT_VARIABLE archives)
    add_custom_command(OUTPUT ${sealed}
      COMMAND ${CMAKE_C_COMPILER} -r -nostdlib -o ${sealed} $<TARGET_OBJECTS:${objects}> ${archives}
      COMMAND ${CMAKE_OBJCOPY} --localize-hidden ${sealed}
      DEPENDS ${objects} $<TARGET_OBJECTS:${objects}> ${ARGN}
      COMMAND_EXPAND_LISTS VERBATIM)
  endif()
  add_library(${name} STATIC ${sealed})
  set_target_properties(${name} PROPERTIES LINKER_LANGUAGE C)
endfunction()

# For a flag of ELF linkers that makes a library tidier, and that nothing depends on.
function(allot_link_if_able target answer flag)
  if(CMAKE_EXECUTABLE_FORMAT STREQUAL ELF)
    check_linker_flag(C "LINKER:${flag}" ${answer})
    if(${answer})
      target_link_options(${target} PRIVATE "LINKER:${flag}")
    endif()
  endif()
endfunction()
