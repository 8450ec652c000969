file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/*.md ${PROJECT_SOURCE_DIR}/docs/*.md)
add_test(NAME docs COMMAND ${GRADUS_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/run_docs.py
                           $<TARGET_FILE:gradus> ${pages})
gradus_pytest(docs_runner)
