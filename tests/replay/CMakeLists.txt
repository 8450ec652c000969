gradus_test(replay PROGRAM
  LIBRARIES gradus::replay gradus::suite gradus::testgen gradus::oracle gradus::support_models)
