gradus_library(ir)
