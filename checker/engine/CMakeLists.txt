gradus_library(engine FOLDERS analysis counting evidence sets timed units PUBLIC gradus::clocks)
