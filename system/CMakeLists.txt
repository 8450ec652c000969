gradus_library(system PRIVATE Threads::Threads)
if(WIN32)
  # Windows gives every thread the stack that the program's header asks for.
  target_link_options(gradus_system INTERFACE -Wl,--stack,33554432)
  # For paths in UTF-8: see windows.cpp.
  target_link_options(gradus_system INTERFACE
                      -Wl,--wrap=_ZNKSt7codecvtIwciE5do_inERiPKcS3_RS3_PwS5_RS5_)
  target_link_libraries(gradus_system INTERFACE ws2_32)
endif()
