gradus_test(timing LIBRARIES gradus::output gradus::oracle gradus::support_models)
