# CPack runs this before it packs. It adds the files that only the .deb needs.
if(NOT CPACK_GENERATOR STREQUAL "DEB")
  return()
endif()
set(share ${CPACK_TEMPORARY_DIRECTORY}/usr/share)

string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE ${share}/doc/gradus/changelog
     "gradus (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium\n\n"
     "  * Gradus ${CPACK_PACKAGE_VERSION}.\n\n"
     " -- ${CPACK_PACKAGE_CONTACT}  ${date}\n")
execute_process(COMMAND gzip -9n ${share}/doc/gradus/changelog COMMAND_ERROR_IS_FATAL ANY)

if(NOT CPACK_DEBIAN_PACKAGE_SHLIBDEPS)
  file(WRITE ${share}/lintian/overrides/gradus
       "# One program serves every distribution, and the VS Code extension.\n"
       "gradus: statically-linked-binary\n")
endif()

# Whatever the umask of whoever builds it.
execute_process(COMMAND chmod -R u=rwX,go=rX ${CPACK_TEMPORARY_DIRECTORY}/usr)
