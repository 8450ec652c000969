gradus_test(differential LIBRARIES gradus::engine gradus::oracle gradus::support_models)
