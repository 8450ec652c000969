gradus_library(report PUBLIC gradus::checker)
