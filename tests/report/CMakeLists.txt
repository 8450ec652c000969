gradus_test(report LIBRARIES gradus::report gradus::support_models)
