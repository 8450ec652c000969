gradus_test(testgen PROGRAM
  LIBRARIES gradus::checker gradus::oracle gradus::support gradus::support_models)
