# The libraries that Debian has no Windows build of, from its sources in the folder SOURCES.
cmake_minimum_required(VERSION 3.22)
set(CMAKE_C_FLAGS_RELEASE ${CMAKE_CXX_FLAGS_RELEASE} CACHE STRING "")
project(libraries LANGUAGES C CXX)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${GRADUS_CROSS_PREFIX}/lib)
add_compile_options(-w -Wno-c++11-narrowing)

file(GLOB sources ${SOURCES}/utf8proc-*/utf8proc.c)
add_library(utf8proc STATIC ${sources})
target_compile_definitions(utf8proc PRIVATE UTF8PROC_STATIC)

set(runtime ${SOURCES}/runtime/src)
file(GLOB_RECURSE sources ${runtime}/*.cpp)
# Clang rejects this defaulted constructor, whose members are const.
file(READ ${runtime}/Vocabulary.h header)
string(REPLACE "Vocabulary() = default;" "Vocabulary() {}" header "${header}")
file(WRITE ${runtime}/Vocabulary.h "${header}")
add_library(antlr4-runtime STATIC ${sources})
target_include_directories(antlr4-runtime PRIVATE ${runtime})
target_compile_definitions(antlr4-runtime PRIVATE ANTLR4CPP_STATIC GUID_WINDOWS)
# The GUID code clashes with the others' names.
set_source_files_properties(${runtime}/support/guid.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
