gradus_library(lsp
  FOLDERS checking documents features protocol
  PUBLIC gradus::compiler
  PRIVATE gradus::checker gradus::suite gradus::testgen nlohmann_json::nlohmann_json
          Threads::Threads)
target_compile_definitions(gradus_lsp PRIVATE GRADUS_VERSION="${PROJECT_VERSION}")
