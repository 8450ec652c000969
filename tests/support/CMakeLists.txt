# What test suites share. Only gradus::support_models needs the compiler.
gradus_library(support)
target_compile_options(gradus_support PRIVATE -O0)

add_library(gradus_support_models INTERFACE)
add_library(gradus::support_models ALIAS gradus_support_models)
target_link_libraries(gradus_support_models INTERFACE gradus::support gradus::compiler)
