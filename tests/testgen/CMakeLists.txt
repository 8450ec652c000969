gradus_test(testgen PROGRAM
  LIBRARIES gradus::checker gradus::oracle gradus::support gradus::support_models)
# The region graph is what the random tests spend their time on.
set_source_files_properties(regions.cpp PROPERTIES COMPILE_OPTIONS -O1)
