# How every target of the project is declared.

if(GRADUS_SANITIZE)
  add_compile_options(-fsanitize=${GRADUS_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${GRADUS_SANITIZE})
endif()

# GCC takes a source that a unity file includes for a header.
if(CMAKE_UNITY_BUILD AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  add_compile_options(-Wno-subobject-linkage)
endif()

# GCC 12 sees an overread in every move of Boost's small_vector.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  add_compile_options(-Wno-stringop-overread)
endif()

if(GRADUS_PRECOMPILE)
  file(CONFIGURE OUTPUT precompiled.cpp CONTENT "")
  add_library(gradus_precompiled OBJECT ${PROJECT_BINARY_DIR}/precompiled.cpp)
  target_link_libraries(gradus_precompiled PRIVATE Boost::headers fmt::fmt-header-only)
  target_precompile_headers(gradus_precompiled PRIVATE
    <algorithm> <array> <charconv> <chrono> <deque> <filesystem> <functional> <map> <memory> <mutex>
    <optional> <set> <span> <stop_token> <string> <thread> <vector> <fmt/format.h>
    <boost/unordered/unordered_flat_map.hpp> <boost/unordered/unordered_flat_set.hpp>)
endif()

# Gives a target the project's warnings and the header-only libraries that any file may use.
function(gradus_defaults target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow
                         -Wno-missing-field-initializers $<$<BOOL:${GRADUS_WERROR}>:-Werror>)
  target_link_libraries(${target} PRIVATE Boost::headers fmt::fmt-header-only)
  if(GRADUS_PRECOMPILE)
    target_precompile_headers(${target} REUSE_FROM gradus_precompiled)
  endif()
endfunction()

# gradus_find_library(TARGET HEADER file NAMES name... [SUFFIXES include-subfolder...])
#
# Imports a library that may come without a CMake package. A static program gets its archive.
function(gradus_find_library target)
  cmake_parse_arguments(ARG "" "HEADER" "NAMES;SUFFIXES" ${ARGN})
  if(GRADUS_STATIC)
    set(CMAKE_FIND_LIBRARY_SUFFIXES ${CMAKE_STATIC_LIBRARY_SUFFIX})
  endif()
  find_path(${target}_INCLUDE_DIR ${ARG_HEADER} PATH_SUFFIXES ${ARG_SUFFIXES} REQUIRED)
  find_library(${target}_LIBRARY NAMES ${ARG_NAMES} REQUIRED)
  add_library(${target} UNKNOWN IMPORTED GLOBAL)
  set_target_properties(${target} PROPERTIES IMPORTED_LOCATION "${${target}_LIBRARY}"
                        INTERFACE_INCLUDE_DIRECTORIES "${${target}_INCLUDE_DIR}")
endfunction()

# Sets `result` to the .cpp files of the current folder and of the named subfolders.
function(gradus_sources result)
  set(patterns *.cpp)
  foreach(folder ${ARGN})
    list(APPEND patterns ${folder}/*.cpp)
  endforeach()
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

# gradus_library(NAME [FOLDERS subfolder...] [PUBLIC library...] [PRIVATE library...])
#
# Declares gradus::NAME from the current folder. Other targets see only its include/ folder, and
# only if they link it, so an include that the architecture forbids does not build.
function(gradus_library name)
  cmake_parse_arguments(ARG "" "" "FOLDERS;PUBLIC;PRIVATE" ${ARGN})
  gradus_sources(sources ${ARG_FOLDERS})
  add_library(gradus_${name} STATIC ${sources})
  add_library(gradus::${name} ALIAS gradus_${name})
  # In a unity build, each folder is one translation unit.
  set_target_properties(gradus_${name} PROPERTIES UNITY_BUILD_MODE GROUP)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set_property(GLOBAL APPEND PROPERTY GRADUS_LIBRARIES gradus::${name})
  target_include_directories(gradus_${name} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/include
                             PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(gradus_${name} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
  gradus_defaults(gradus_${name})
endfunction()

# gradus_unit_test(NAME PROGRAM [ARGUMENT...])
#
# Registers a run of one of our programs as a test that also runs under the sanitizers.
function(gradus_unit_test name program)
  add_test(NAME ${name} COMMAND ${program} ${ARGN})
  set_tests_properties(${name} PROPERTIES LABELS unit TIMEOUT 900)
  add_dependencies(unit_tests ${program})
endfunction()

# gradus_test(NAME [FOLDERS subfolder...] [LIBRARIES library...] [PROGRAM])
#
# Declares the GoogleTest program NAME_test from the current folder. Its code finds the checkout at
# GRADUS_SOURCE_DIR and, with PROGRAM, the built gradus at GRADUS_PROGRAM.
function(gradus_test name)
  cmake_parse_arguments(ARG "PROGRAM" "" "FOLDERS;LIBRARIES" ${ARGN})
  gradus_sources(sources ${ARG_FOLDERS})
  add_executable(${name}_test ${sources})
  target_link_libraries(${name}_test PRIVATE ${ARG_LIBRARIES} GTest::gmock GTest::gtest_main)
  target_compile_definitions(${name}_test PRIVATE GRADUS_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # Tests are compiled far more often than they run for long.
  target_compile_options(${name}_test PRIVATE -O0)
  gradus_defaults(${name}_test)
  if(ARG_PROGRAM)
    add_dependencies(${name}_test gradus)
    target_compile_definitions(${name}_test PRIVATE GRADUS_PROGRAM="$<TARGET_FILE:gradus>")
  endif()
  gradus_unit_test(${name} ${name}_test --gtest_brief=1)
endfunction()

# gradus_pytest(NAME)
#
# Registers the pytest files of the current folder. They find the built program at $GRADUS and the
# build folder at $GRADUS_BUILD.
function(gradus_pytest name)
  add_test(NAME ${name} COMMAND ${GRADUS_PYTHON} -B -m pytest -q -p no:cacheprovider
                                ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES TIMEOUT 900
    ENVIRONMENT "GRADUS=$<TARGET_FILE:gradus>;GRADUS_BUILD=${PROJECT_BINARY_DIR}")
endfunction()
