# The terminal of ../payment.shsm on Boost.Statechart, tested by a suite generated from that model.
# In a project of your own, call find_package for gradus, Boost and GTest first.
add_executable(terminal_test terminal.cpp)
target_link_libraries(terminal_test PRIVATE Boost::headers GTest::gtest_main)
target_compile_options(terminal_test PRIVATE -O0)
gradus_generate_tests(terminal_test MODEL ../payment.shsm COVER faults)

add_test(NAME terminal COMMAND terminal_test)
set_tests_properties(terminal PROPERTIES FAIL_REGULAR_EXPRESSION "SKIPPED;Running 0 tests")

# The same suite must catch each seeded bug.
foreach(bug early-resend restarted-timer missing-reversal fourth-try outer-cancel-wins)
  add_test(NAME terminal_${bug} COMMAND terminal_test)
  set_tests_properties(terminal_${bug} PROPERTIES ENVIRONMENT TERMINAL_BUG=${bug}
                       PASS_REGULAR_EXPRESSION "The model does not allow this")
endforeach()
