# Each room sees only those before it.
add_subdirectory(base)
add_subdirectory(semantics)
add_subdirectory(clocks)
add_subdirectory(engine)
add_subdirectory(output)
add_subdirectory(testing)

# What `cli/` and `lsp/` use.
add_library(gradus_checker INTERFACE)
add_library(gradus::checker ALIAS gradus_checker)
target_include_directories(gradus_checker INTERFACE include)
target_link_libraries(gradus_checker INTERFACE gradus::testing)
