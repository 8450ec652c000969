find_package(CLI11 REQUIRED)

gradus_sources(sources commands)
add_executable(gradus ${sources})
add_executable(gradus::gradus ALIAS gradus)
gradus_defaults(gradus)
target_include_directories(gradus PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(gradus PRIVATE GRADUS_VERSION="${PROJECT_VERSION}")
target_link_libraries(gradus PRIVATE
  gradus::checker gradus::compiler gradus::lsp CLI11::CLI11 Threads::Threads)
# The sanitizers bring their own allocator.
if(NOT GRADUS_SANITIZE)
  find_library(GRADUS_JEMALLOC NAMES libjemalloc_pic.a libjemalloc.a REQUIRED)
  target_link_libraries(gradus PRIVATE ${GRADUS_JEMALLOC} ${CMAKE_DL_LIBS})
endif()
if(GRADUS_STATIC)
  target_link_options(gradus PRIVATE -static)
endif()
