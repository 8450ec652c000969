cmake_minimum_required(VERSION 3.22)
project(gradus VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Graded CTL model checker and test generator for hierarchical state machines")

option(GRADUS_TESTS "Build the tests" ON)
option(GRADUS_WERROR "Treat compiler warnings as errors" OFF)
option(GRADUS_STATIC "Link the gradus program statically" OFF)
set(GRADUS_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize=: address,undefined or thread")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

find_package(Boost 1.81 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(Threads REQUIRED)

include(GNUInstallDirs)
include(cmake/GenerateTests.cmake)
include(cmake/Targets.cmake)

add_subdirectory(grammar)
add_subdirectory(compiler/ir)
add_subdirectory(compiler)
add_subdirectory(checker)
add_subdirectory(lsp)
add_subdirectory(cli)
add_subdirectory(packaging)

if(GRADUS_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
