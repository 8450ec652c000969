gradus_library(testing
  FOLDERS coverage faults replay simulation suite
  PUBLIC gradus::output
  PRIVATE nlohmann_json::nlohmann_json)
