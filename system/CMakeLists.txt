gradus_library(system PRIVATE Threads::Threads)
if(WIN32)
  # Windows gives every thread the stack that the program's header asks for.
  target_link_options(gradus_system INTERFACE -Wl,--stack,33554432)
  target_link_libraries(gradus_system INTERFACE ws2_32)
endif()
