gradus_library(compiler
  FOLDERS diagnostics format resolve source syntax
  PUBLIC gradus::ir
  PRIVATE gradus::grammar gradus::system Threads::Threads)
