# Each .cpp file here is a libFuzzer target. scripts/fuzz links it with libFuzzer; any other build
# gives it a main that runs the inputs kept in corpus/NAME, as a test.
get_property(libraries GLOBAL PROPERTY GRADUS_LIBRARIES)
gradus_sources(sources)
foreach(source ${sources})
  cmake_path(GET source STEM name)
  add_executable(fuzz_${name} ${source})
  gradus_defaults(fuzz_${name})
  target_link_libraries(fuzz_${name} PRIVATE ${libraries} gradus::checker gradus::support
                        nlohmann_json::nlohmann_json Threads::Threads)
  if(GRADUS_SANITIZE MATCHES "fuzzer")
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    target_sources(fuzz_${name} PRIVATE driver/main.cpp)
    target_compile_options(fuzz_${name} PRIVATE -O0)
    gradus_unit_test(fuzz_${name} fuzz_${name} ${CMAKE_CURRENT_SOURCE_DIR}/corpus/${name})
  endif()
endforeach()
