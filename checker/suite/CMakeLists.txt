gradus_library(suite PUBLIC gradus::checker)
