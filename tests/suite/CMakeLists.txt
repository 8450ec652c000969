gradus_test(suite
  LIBRARIES gradus::checker gradus::oracle gradus::support_models
            nlohmann_json::nlohmann_json)
target_include_directories(suite_test PRIVATE ${PROJECT_SOURCE_DIR}/checker/testing/suite)
# Generated code must compile and pass whatever the names are.
gradus_generate_tests(suite_test MODEL data/odd.shsm)

add_subdirectory(${PROJECT_SOURCE_DIR}/examples/terminal terminal)

add_test(NAME generated_pytest
         COMMAND ${GRADUS_PYTHON} -B -m pytest -q -p no:cacheprovider
                 ${CMAKE_CURRENT_SOURCE_DIR}/test_generated_pytest.py)
set_tests_properties(generated_pytest PROPERTIES ENVIRONMENT GRADUS=$<TARGET_FILE:gradus>)
