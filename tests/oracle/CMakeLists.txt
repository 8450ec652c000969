# The semantics by definition, on the flat model. It reads the IR and must never link the checker.
gradus_library(oracle PUBLIC gradus::ir)
# The differential tests spend their time here, and the sanitizers' build is not optimised.
if(GRADUS_SANITIZE)
  target_compile_options(gradus_oracle PRIVATE -O1)
  set_target_properties(gradus_oracle PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
endif()
