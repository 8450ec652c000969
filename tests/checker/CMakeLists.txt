gradus_test(checker LIBRARIES gradus::output gradus::oracle gradus::support_models)
