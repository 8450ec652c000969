# How every target of the project is declared.

if(GRADUS_SANITIZE)
  add_compile_options(-fsanitize=${GRADUS_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${GRADUS_SANITIZE})
endif()

# Gives a target the project's warnings and the header-only libraries that any file may use.
function(gradus_defaults target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow
                         -Wno-missing-field-initializers $<$<BOOL:${GRADUS_WERROR}>:-Werror>)
  target_link_libraries(${target} PRIVATE $<BUILD_INTERFACE:Boost::headers>
                        $<BUILD_INTERFACE:fmt::fmt-header-only>)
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
  set_target_properties(gradus_${name} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(gradus_${name} PUBLIC cxx_std_20)
  target_include_directories(gradus_${name}
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(gradus_${name} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
  gradus_defaults(gradus_${name})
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
  add_test(NAME ${name} COMMAND ${name}_test --gtest_brief=1)
  set_tests_properties(${name} PROPERTIES LABELS unit TIMEOUT 900)
endfunction()
