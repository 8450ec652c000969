# What `cmake --install` installs, and the packages that CPack makes of it.
include(CMakePackageConfigHelpers)

set(share ${CMAKE_INSTALL_DATADIR})
install(TARGETS gradus EXPORT gradus)
install(FILES ../LICENSE TYPE DOC RENAME copyright)
install(FILES ../README.md THIRD-PARTY-NOTICES TYPE DOC)
install(DIRECTORY ../docs ../examples TYPE DOC PATTERN __pycache__ EXCLUDE)

if(NOT WIN32)
  set(manual ${CMAKE_CURRENT_BINARY_DIR}/gradus.1.gz)
  add_custom_command(OUTPUT ${manual}
    COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/make-manual $<TARGET_FILE:gradus> gradus.1
            ${CMAKE_CROSSCOMPILING_EMULATOR}
    COMMAND gzip -9nf gradus.1
    DEPENDS gradus make-manual gradus.1.in
    VERBATIM)
  add_custom_target(manual ALL DEPENDS ${manual})
  install(FILES ${manual} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES completions/gradus.bash DESTINATION ${share}/bash-completion/completions
          RENAME gradus)
  install(FILES completions/gradus.fish DESTINATION ${share}/fish/vendor_completions.d)
  install(FILES completions/gradus.zsh DESTINATION ${share}/zsh/vendor-completions RENAME _gradus)
endif()

# The package holds a program and no library, so it serves a project of any word size.
write_basic_package_version_file(gradus-config-version.cmake
                                 COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(EXPORT gradus NAMESPACE gradus:: FILE gradus-targets.cmake
        DESTINATION ${share}/cmake/gradus)
install(FILES gradus-config.cmake ../cmake/GenerateTests.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/gradus-config-version.cmake
        DESTINATION ${share}/cmake/gradus)

if(WIN32)
  set(CPACK_GENERATOR ZIP)
elseif(CMAKE_CROSSCOMPILING OR NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
  set(CPACK_GENERATOR TGZ)
else()
  set(CPACK_GENERATOR DEB TGZ)
endif()
set(CPACK_PACKAGE_CONTACT "The Gradus contributors <gradus@example.invalid>" CACHE STRING
    "The maintainer that the .deb names")
set(CPACK_PACKAGE_DESCRIPTION
    "Gradus checks nested, reusable state machines against graded CTL without
flattening them, shows several different counterexamples, and turns them into
timed tests. It includes a language server and a formatter.")
string(TOLOWER gradus-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}
       CPACK_PACKAGE_FILE_NAME)
if(NOT CMAKE_CROSSCOMPILING)  # The cross toolchains strip as they link.
  set(CPACK_STRIP_FILES ON)
endif()
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
if(NOT GRADUS_STATIC)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
endif()
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_SOURCE_DIR}/debian-papers.cmake)
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
