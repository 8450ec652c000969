gradus_library(lsp
  FOLDERS checking documents features protocol
  PUBLIC gradus::compiler
  PRIVATE gradus::checker gradus::system
          nlohmann_json::nlohmann_json Threads::Threads)
target_compile_definitions(gradus_lsp PRIVATE GRADUS_VERSION="${PROJECT_VERSION}")

# GCC warns that ThreadSanitizer does not follow Asio's fences. Asio's mutexes order the jobs anyway.
if(GRADUS_SANITIZE MATCHES "thread" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  target_compile_options(gradus_lsp PRIVATE -Wno-tsan)
endif()
