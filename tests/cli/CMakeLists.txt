gradus_test(cli PROGRAM LIBRARIES gradus::support nlohmann_json::nlohmann_json)

# What needs an XML parser, a browser or a terminal.
add_test(NAME cli_formats COMMAND ${GRADUS_PYTHON} -B -m pytest -q -p no:cacheprovider
                                  ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(cli_formats PROPERTIES ENVIRONMENT GRADUS=$<TARGET_FILE:gradus>)
