gradus_test(compiler LIBRARIES gradus::oracle gradus::support_models gradus_reference_lexer)
# The scanner is private to the compiler, and is held to the generated lexer here.
target_include_directories(compiler_test PRIVATE ${PROJECT_SOURCE_DIR}/compiler)

gradus_pytest(compiler_program)
