# These drive the built program over pipes, as an editor does.
find_program(GRADUS_PYTHON python3 HINTS /usr/bin REQUIRED)

add_test(NAME lsp COMMAND ${GRADUS_PYTHON} -B -m pytest -q -p no:cacheprovider
                          ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(lsp PROPERTIES ENVIRONMENT GRADUS=$<TARGET_FILE:gradus> LABELS unit TIMEOUT 900)
add_dependencies(unit_tests gradus)
