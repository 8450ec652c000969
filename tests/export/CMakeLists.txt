gradus_test(export PROGRAM
  LIBRARIES gradus::export gradus::oracle gradus::support gradus::support_models)
