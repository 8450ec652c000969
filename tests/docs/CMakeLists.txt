# Debian's own Python comes first: it is the one that has Debian's pytest.
find_program(GRADUS_PYTHON python3 HINTS /usr/bin REQUIRED)

file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/*.md ${PROJECT_SOURCE_DIR}/docs/*.md)
add_test(NAME docs COMMAND ${GRADUS_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/run_docs.py
                           $<TARGET_FILE:gradus> ${pages})
add_test(NAME docs_runner COMMAND ${GRADUS_PYTHON} -B -m pytest -q -p no:cacheprovider
                                  ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(docs_runner PROPERTIES ENVIRONMENT GRADUS=$<TARGET_FILE:gradus>)
