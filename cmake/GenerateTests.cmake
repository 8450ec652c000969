# gradus_generate_tests(TARGET MODEL file [COVER criterion] [ROOT machine] [OPTIONS option...])
#
# Adds to TARGET the GoogleTest suite that `gradus testgen` makes from a model. COVER defaults to
# `transitions`, and OPTIONS go to `gradus testgen` as they are. The suite finds its adapter in the
# calling folder.
function(gradus_generate_tests target)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "MODEL;COVER;ROOT" "OPTIONS")
  if(NOT TARGET ${target} OR NOT DEFINED ARG_MODEL OR DEFINED ARG_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "usage: gradus_generate_tests(TARGET MODEL file [COVER criterion] "
                        "[ROOT machine] [OPTIONS option...]), after the target is declared")
  endif()
  if(NOT DEFINED ARG_COVER)
    set(ARG_COVER transitions)
  endif()
  if(DEFINED ARG_ROOT)
    list(APPEND ARG_OPTIONS --root ${ARG_ROOT})
  endif()
  get_filename_component(model "${ARG_MODEL}" ABSOLUTE)
  get_filename_component(stem "${model}" NAME_WLE)
  string(MAKE_C_IDENTIFIER "${target}_${stem}_${ARG_ROOT}_${ARG_COVER}" name)
  # Two models may have the same name, and two suites may differ only in their options.
  set(plain ${name})
  set(copies 1)
  while(TARGET ${name})
    math(EXPR copies "${copies} + 1")
    set(name ${plain}_${copies})
  endwhile()
  set(suite "${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp")

  # Only gradus knows what the model imports, so it runs in every build. The suite is compiled again
  # only if it has changed.
  add_custom_target(${name}
    COMMAND gradus::gradus testgen --format gtest --cover ${ARG_COVER} ${ARG_OPTIONS}
            --output "${suite}.new" "${model}"
    COMMAND ${CMAKE_COMMAND} -E copy_if_different "${suite}.new" "${suite}"
    BYPRODUCTS "${suite}" "${suite}.new"
    COMMENT "Generating tests from ${ARG_MODEL}"
    VERBATIM)
  add_dependencies(${target} ${name})
  target_sources(${target} PRIVATE "${suite}")
  set_source_files_properties("${suite}" TARGET_DIRECTORY ${target}
                              PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                              INCLUDE_DIRECTORIES "${CMAKE_CURRENT_SOURCE_DIR}")
  target_include_directories(${target} PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
endfunction()
