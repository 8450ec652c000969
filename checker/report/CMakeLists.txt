gradus_library(report PUBLIC gradus::checker)

# The HTML report carries its style and script inside.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page/page.css page/page.js)
file(READ page/page.css PAGE_STYLE)
file(READ page/page.js PAGE_SCRIPT)
configure_file(page/page_assets.hpp.in page_assets.hpp @ONLY)
target_include_directories(gradus_report PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
