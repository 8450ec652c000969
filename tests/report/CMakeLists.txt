gradus_test(report LIBRARIES gradus::report gradus::support gradus::support_models)
