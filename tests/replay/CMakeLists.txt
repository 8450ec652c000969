gradus_test(replay PROGRAM
  LIBRARIES gradus::checker gradus::oracle gradus::support_models)
