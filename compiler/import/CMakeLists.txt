gradus_library(import PRIVATE gradus::ir nlohmann_json::nlohmann_json)
