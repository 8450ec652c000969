gradus_library(output FOLDERS export narration report smv PUBLIC gradus::engine)

# The HTML report carries its style and script inside.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
             report/page/page.css report/page/page.js)
file(READ report/page/page.css PAGE_STYLE)
file(READ report/page/page.js PAGE_SCRIPT)
configure_file(report/page/page_assets.hpp.in page_assets.hpp @ONLY)
target_include_directories(gradus_output PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
