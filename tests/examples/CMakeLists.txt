gradus_test(examples LIBRARIES gradus::checker gradus::oracle gradus::support_models)
