# What `cmake --install` installs, and the .deb and .tar.gz that CPack makes of it.
include(CMakePackageConfigHelpers)

set(manual ${CMAKE_CURRENT_BINARY_DIR}/gradus.1.gz)
add_custom_command(OUTPUT ${manual}
  COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/make-manual $<TARGET_FILE:gradus> gradus.1
  COMMAND gzip -9nf gradus.1
  DEPENDS gradus make-manual gradus.1.in
  VERBATIM)
add_custom_target(manual ALL DEPENDS ${manual})

set(share ${CMAKE_INSTALL_DATADIR})
install(TARGETS gradus EXPORT gradus)
install(FILES ${manual} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES completions/gradus.bash DESTINATION ${share}/bash-completion/completions RENAME gradus)
install(FILES completions/gradus.fish DESTINATION ${share}/fish/vendor_completions.d)
install(FILES completions/gradus.zsh DESTINATION ${share}/zsh/vendor-completions RENAME _gradus)
install(FILES ../LICENSE TYPE DOC RENAME copyright)
install(FILES ../README.md THIRD-PARTY-NOTICES TYPE DOC)
install(DIRECTORY ../docs ../examples TYPE DOC PATTERN __pycache__ EXCLUDE)

# The package holds a program and no library, so it serves a project of any word size.
write_basic_package_version_file(gradus-config-version.cmake
                                 COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(EXPORT gradus NAMESPACE gradus:: FILE gradus-targets.cmake
        DESTINATION ${share}/cmake/gradus)
install(FILES gradus-config.cmake ../cmake/GenerateTests.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/gradus-config-version.cmake
        DESTINATION ${share}/cmake/gradus)

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_CONTACT "The Gradus contributors")
set(CPACK_PACKAGE_DESCRIPTION
    "Gradus checks nested, reusable state machines against graded CTL without
flattening them, shows several different counterexamples, and turns them into
timed tests. It includes a language server and a formatter.")
set(CPACK_PACKAGE_FILE_NAME gradus-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
include(CPack)
