gradus_test(suite
  LIBRARIES gradus::mutation nlohmann_json::nlohmann_json)
# Generated code must compile and pass whatever the names are.
gradus_generate_tests(suite_test MODEL data/odd.shsm)
# Two suites of one model, and one of another model with the same name, must link and pass too.
gradus_generate_tests(suite_test MODEL data/odd.shsm COVER faults OPTIONS --offered-only)
gradus_generate_tests(suite_test MODEL data/twin/odd.shsm)

add_subdirectory(${PROJECT_SOURCE_DIR}/examples/terminal terminal)

add_test(NAME generated_pytest
         COMMAND ${GRADUS_PYTHON} -B -m pytest -q -p no:cacheprovider
                 ${CMAKE_CURRENT_SOURCE_DIR}/test_generated_pytest.py)
set_tests_properties(generated_pytest PROPERTIES ENVIRONMENT GRADUS=$<TARGET_FILE:gradus>)
