gradus_library(export PUBLIC gradus::checker PRIVATE gradus::report)
