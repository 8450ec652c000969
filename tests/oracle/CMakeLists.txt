# The semantics by definition, on the flat model. It reads the IR and must never link the checker.
gradus_library(oracle PUBLIC gradus::ir)
# Counting depth by depth is what the differential tests spend their time on.
target_compile_options(gradus_oracle PRIVATE -O1)
