gradus_test(checker LIBRARIES gradus::checker gradus::oracle gradus::support_models)
