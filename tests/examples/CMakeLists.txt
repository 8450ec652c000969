gradus_test(examples LIBRARIES gradus::engine gradus::oracle gradus::support_models)
add_test(NAME examples_formatted COMMAND gradus fmt --check ${PROJECT_SOURCE_DIR}/examples)
