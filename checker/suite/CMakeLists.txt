gradus_library(suite PUBLIC gradus::checker PRIVATE gradus::report)
