gradus_library(semantics PUBLIC gradus::base)
