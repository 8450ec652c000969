gradus_test(export PROGRAM
  LIBRARIES gradus::checker gradus::oracle gradus::support gradus::support_models)
