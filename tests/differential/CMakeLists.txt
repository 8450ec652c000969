gradus_test(differential LIBRARIES gradus::output gradus::oracle gradus::support_models)
