# Generates the parser, and the lexer that the tests hold the compiler's scanner to.

set(GRADUS_ANTLR_JAR "" CACHE FILEPATH "A complete ANTLR jar to use instead of the antlr4 program")

find_package(antlr4-runtime REQUIRED)

if(GRADUS_ANTLR_JAR)
  if(NOT EXISTS "${GRADUS_ANTLR_JAR}")
    message(FATAL_ERROR "GRADUS_ANTLR_JAR names ${GRADUS_ANTLR_JAR}, which does not exist.")
  endif()
  find_package(Java REQUIRED COMPONENTS Runtime)
  set(antlr "${Java_JAVA_EXECUTABLE}" -jar "${GRADUS_ANTLR_JAR}")
else()
  find_program(GRADUS_ANTLR_PROGRAM NAMES antlr4 antlr)
  if(NOT GRADUS_ANTLR_PROGRAM)
    message(FATAL_ERROR "No antlr4 program was found. Install it, or name the jar of ANTLR "
                        "${antlr4-runtime_VERSION} with -DGRADUS_ANTLR_JAR=PATH.")
  endif()
  set(antlr "${GRADUS_ANTLR_PROGRAM}")
endif()

# Generated code needs the runtime of its own release, except that 4.7 to 4.9 share one format.
if(NOT GRADUS_ANTLR_CHECKED STREQUAL "${antlr};${antlr4-runtime_VERSION}")
  execute_process(COMMAND ${antlr} OUTPUT_VARIABLE banner ERROR_VARIABLE banner)
  if(NOT banner MATCHES "Version ([0-9]+\\.[0-9]+)")
    message(FATAL_ERROR "The ANTLR tool (${antlr}) did not run:\n${banner}")
  endif()
  set(tool ${CMAKE_MATCH_1})
  string(REGEX MATCH "^[0-9]+\\.[0-9]+" runtime "${antlr4-runtime_VERSION}")
  if(NOT tool VERSION_EQUAL runtime AND NOT "${tool} ${runtime}" MATCHES "^4\\.[7-9] 4\\.9$")
    message(FATAL_ERROR "The ANTLR tool is ${tool} but its C++ runtime is ${runtime}, and they do "
                        "not work together. Get antlr-${antlr4-runtime_VERSION}-complete.jar and "
                        "configure with -DGRADUS_ANTLR_JAR=PATH.")
  endif()
  set(GRADUS_ANTLR_CHECKED "${antlr};${antlr4-runtime_VERSION}" CACHE INTERNAL "")
endif()

set(generated "${CMAKE_CURRENT_BINARY_DIR}/generated")

# Clang rejects one header of runtime 4.9, which nothing needs. The generated code finds this copy
# of the umbrella header first.
file(READ "${ANTLR4_INCLUDE_DIR}/antlr4-runtime.h" umbrella)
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
target_include_directories(gradus_grammar SYSTEM PUBLIC "${generated}" "${ANTLR4_INCLUDE_DIR}")
target_link_libraries(gradus_grammar PUBLIC antlr4_static)
target_compile_options(gradus_grammar PRIVATE -w)

# A library of its own, since merely linking it costs time at every start.
add_library(gradus_reference_lexer STATIC EXCLUDE_FROM_ALL "${generated}/GradusLexer.cpp")
target_link_libraries(gradus_reference_lexer PUBLIC gradus_grammar)
target_compile_options(gradus_reference_lexer PRIVATE -w -fno-char8_t)
