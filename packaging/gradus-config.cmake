# find_package(gradus) gives the program as gradus::gradus, and gradus_generate_tests().
include(${CMAKE_CURRENT_LIST_DIR}/gradus-targets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/GenerateTests.cmake)
