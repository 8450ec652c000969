gradus_test(import PROGRAM
  LIBRARIES gradus::checker gradus::import gradus::oracle gradus::support_models)
