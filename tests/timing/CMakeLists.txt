gradus_test(timing LIBRARIES gradus::checker gradus::oracle gradus::support_models)
