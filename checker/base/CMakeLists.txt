gradus_library(base PUBLIC gradus::ir Threads::Threads)
