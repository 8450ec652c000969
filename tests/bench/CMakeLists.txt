find_package(benchmark QUIET)
if(benchmark_FOUND)
  add_executable(phases_bench phases.cpp)
  target_link_libraries(phases_bench PRIVATE gradus::checker gradus::compiler benchmark::benchmark)
  gradus_defaults(phases_bench)
endif()

add_test(NAME bench COMMAND ${GRADUS_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/test_bench.py)
set_tests_properties(bench PROPERTIES ENVIRONMENT GRADUS=$<TARGET_FILE:gradus>)

# NuSMV is no dependency. Where it is installed, it confirms the SMV export.
find_program(GRADUS_NUSMV NAMES NuSMV nusmv)
if(GRADUS_NUSMV)
  add_test(NAME nusmv COMMAND ${GRADUS_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/nusmv.py
           $<TARGET_FILE:gradus> ${GRADUS_NUSMV})
endif()
