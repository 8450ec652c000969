gradus_test(differential LIBRARIES gradus::checker gradus::oracle gradus::support_models)
