find_package(GTest REQUIRED)
# Debian's own Python comes first: it is the one that has Debian's pytest.
find_program(GRADUS_PYTHON python3 HINTS /usr/bin REQUIRED)
add_custom_target(unit_tests)

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  cmake_path(GET suite PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
