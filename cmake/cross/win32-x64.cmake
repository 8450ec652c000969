set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR x86_64)
set(CMAKE_CXX_COMPILER_TARGET x86_64-w64-mingw32)

# Of MinGW's two C++ libraries, only the `posix` one has threads, and Clang cannot tell them apart.
execute_process(COMMAND ${CMAKE_CXX_COMPILER_TARGET}-g++-posix -print-libgcc-file-name
                OUTPUT_VARIABLE libgcc COMMAND_ERROR_IS_FATAL ANY)
cmake_path(GET libgcc PARENT_PATH gcc)
# That library emulates thread-local storage.
set(CMAKE_CXX_FLAGS_INIT "-nostdinc++ -isystem ${gcc}/include/c++ \
-isystem ${gcc}/include/c++/${CMAKE_CXX_COMPILER_TARGET} -pthread -femulated-tls \
-D_WIN32_WINNT=0x0A00")
# It also defines `type_info::operator==`, which C++20 has inline.
set(CMAKE_EXE_LINKER_FLAGS_INIT "-L${gcc} -Wl,--allow-multiple-definition -Qunused-arguments")
include(${CMAKE_CURRENT_LIST_DIR}/common.cmake)
