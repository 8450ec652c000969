gradus_library(replay
  PUBLIC gradus::checker
  PRIVATE gradus::report gradus::suite $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
