gradus_library(clocks PUBLIC gradus::semantics)
