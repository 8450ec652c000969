gradus_test(export PROGRAM
  LIBRARIES gradus::checker gradus::import gradus::oracle gradus::support gradus::support_models)
