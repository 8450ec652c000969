gradus_test(report LIBRARIES gradus::checker gradus::support gradus::support_models)
