# Another project, which uses an installed Gradus.
cmake_minimum_required(VERSION 3.22)
project(lamp CXX)

find_package(gradus 0.1 REQUIRED)
find_package(GTest REQUIRED)
enable_testing()

add_test(NAME specs COMMAND gradus::gradus check ${CMAKE_CURRENT_SOURCE_DIR}/lamp.shsm)

add_executable(lamp_test)
gradus_generate_tests(lamp_test MODEL lamp.shsm COVER transitions)
target_link_libraries(lamp_test PRIVATE GTest::gtest_main)
add_test(NAME suite COMMAND lamp_test)
