# Right and wrong implementations of a model, on the oracle, and what generated suites say of them.
gradus_library(mutation PUBLIC gradus::checker gradus::oracle gradus::support_models)
target_include_directories(gradus_mutation PUBLIC ${PROJECT_SOURCE_DIR}/checker/testing)

add_executable(mutation_bench bench/main.cpp)
target_link_libraries(mutation_bench PRIVATE gradus::mutation)
gradus_defaults(mutation_bench)
