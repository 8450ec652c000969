gradus_library(checker
  FOLDERS analysis base counting elaborate evidence reading sets timing
  PUBLIC gradus::ir Threads::Threads)
