# Generates the parser, and the lexer that the tests hold the compiler's scanner to.

set(GRADUS_ANTLR_JAR "" CACHE FILEPATH "A complete ANTLR jar to use instead of the antlr4 program")
set(GRADUS_ANTLR_PREFIX "" CACHE PATH "Where to look first for the ANTLR tool and its C++ runtime")
list(PREPEND CMAKE_PREFIX_PATH ${GRADUS_ANTLR_PREFIX})

gradus_find_library(antlr4_runtime HEADER antlr4-runtime.h SUFFIXES antlr4-runtime
                    NAMES antlr4-runtime antlr4-runtime-static)
if(EXISTS "${antlr4_runtime_INCLUDE_DIR}/Version.h")
  file(READ "${antlr4_runtime_INCLUDE_DIR}/Version.h" header)
  string(REGEX MATCH "MAJOR ([0-9]+)[^0-9]+MINOR ([0-9]+)[^0-9]+PATCH ([0-9]+)" found "${header}")
  set(runtime_version ${CMAKE_MATCH_1}.${CMAKE_MATCH_2}.${CMAKE_MATCH_3})
else()  # That header came with 4.10, when the runtime also stopped using libuuid.
  set(runtime_version 4.9)
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    find_library(GRADUS_UUID NAMES libuuid.a uuid REQUIRED)
    target_link_libraries(antlr4_runtime INTERFACE ${GRADUS_UUID})
  endif()
endif()
if(WIN32 AND GRADUS_STATIC)
  target_compile_definitions(antlr4_runtime INTERFACE ANTLR4CPP_STATIC)
endif()

string(REGEX REPLACE "^4\\.10\\.0$" "4.10" release ${runtime_version})
set(remedies
  "Use the tool of the runtime's own release:\n"
  "  curl -O https://www.antlr.org/download/antlr-${release}-complete.jar\n"
  "  cmake -S . -B build -DGRADUS_TESTS=OFF -DGRADUS_ANTLR_JAR=$PWD/antlr-${release}-complete.jar\n"
  "  cmake --build build\n"
  "or a matched pair from conda-forge, in a new build folder:\n"
  "  micromamba create -p $PWD/antlr -c conda-forge antlr=4.13.1 antlr-cpp-runtime=4.13.1\n"
  "  cmake -S . -B build-antlr -DGRADUS_TESTS=OFF -DGRADUS_ANTLR_PREFIX=$PWD/antlr\n"
  "  cmake --build build-antlr\n")

if(GRADUS_ANTLR_JAR)
  if(NOT EXISTS "${GRADUS_ANTLR_JAR}")
    message(FATAL_ERROR "GRADUS_ANTLR_JAR names ${GRADUS_ANTLR_JAR}, which does not exist.")
  endif()
  find_package(Java REQUIRED COMPONENTS Runtime)
  set(antlr "${Java_JAVA_EXECUTABLE}" -jar "${GRADUS_ANTLR_JAR}")
else()
  find_program(GRADUS_ANTLR_PROGRAM NAMES antlr4 antlr NAMES_PER_DIR)
  if(NOT GRADUS_ANTLR_PROGRAM)
    message(FATAL_ERROR "No antlr4 program was found. " ${remedies})
  endif()
  set(antlr "${GRADUS_ANTLR_PROGRAM}")
  if(GRADUS_ANTLR_PREFIX AND CMAKE_HOST_UNIX)  # conda-forge's tool runs the `java` beside it.
    list(PREPEND antlr ${CMAKE_COMMAND} -E env "PATH=${GRADUS_ANTLR_PREFIX}/bin:$ENV{PATH}")
  endif()
endif()

# Generated code needs the runtime of its own release, except that 4.7 to 4.9 share one format.
if(NOT GRADUS_ANTLR_CHECKED STREQUAL "${antlr};${runtime_version}")
  execute_process(COMMAND ${antlr} OUTPUT_VARIABLE banner ERROR_VARIABLE banner)
  if(NOT banner MATCHES "Version ([0-9]+\\.[0-9]+)")
    message(FATAL_ERROR "The ANTLR tool (${antlr}) did not run:\n${banner}")
  endif()
  set(tool ${CMAKE_MATCH_1})
  string(REGEX MATCH "^[0-9]+\\.[0-9]+" runtime "${runtime_version}")
  if(NOT tool VERSION_EQUAL runtime AND NOT "${tool} ${runtime}" MATCHES "^4\\.[7-9] 4\\.9$")
    message(FATAL_ERROR "The ANTLR tool is ${tool} but its C++ runtime is ${runtime}, and they do "
                        "not work together. " ${remedies})
  endif()
  set(GRADUS_ANTLR_CHECKED "${antlr};${runtime_version}" CACHE INTERNAL "")
endif()

set(generated "${CMAKE_CURRENT_BINARY_DIR}/generated")

# Clang rejects one header of runtime 4.9, which nothing needs. The generated code finds this copy
# of the umbrella header first.
file(READ "${antlr4_runtime_INCLUDE_DIR}/antlr4-runtime.h" umbrella)
string(REPLACE "#include \"misc/InterpreterDataReader.h\"" "" umbrella "${umbrella}")
file(CONFIGURE OUTPUT "${generated}/antlr4-runtime.h" CONTENT "@umbrella@" @ONLY)

add_custom_command(
  OUTPUT "${generated}/GradusLexer.cpp" "${generated}/GradusLexer.h"
         "${generated}/GradusParser.cpp" "${generated}/GradusParser.h"
  COMMAND ${antlr} -Dlanguage=Cpp -Werror -no-listener -package gradus::grammar -o "${generated}"
          GradusLexer.g4 GradusParser.g4
  DEPENDS GradusLexer.g4 GradusParser.g4
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  COMMENT "Generating the parser"
  VERBATIM)

add_library(gradus_grammar STATIC "${generated}/GradusParser.cpp")
add_library(gradus::grammar ALIAS gradus_grammar)
target_include_directories(gradus_grammar SYSTEM PUBLIC "${generated}" "${antlr4_runtime_INCLUDE_DIR}")
target_link_libraries(gradus_grammar PUBLIC antlr4_runtime)
target_compile_options(gradus_grammar PRIVATE -w)

# A library of its own, since merely linking it costs time at every start.
add_library(gradus_reference_lexer STATIC EXCLUDE_FROM_ALL "${generated}/GradusLexer.cpp")
target_link_libraries(gradus_reference_lexer PUBLIC gradus_grammar)
target_compile_options(gradus_reference_lexer PRIVATE -w -fno-char8_t)
