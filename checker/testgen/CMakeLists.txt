gradus_library(testgen PUBLIC gradus::suite)
