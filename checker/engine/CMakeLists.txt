gradus_library(engine FOLDERS analysis counting evidence sets units PUBLIC gradus::clocks)
