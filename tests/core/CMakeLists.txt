sonomorph_add_tests()
target_link_libraries(RenderTest PRIVATE sndfile pugixml)
target_link_libraries(KernelsTest PRIVATE hwy)
target_link_libraries(SelectionAndSumsTest PRIVATE hwy)
target_link_libraries(IntegratedLoudnessTest PRIVATE ebur128)
set_tests_properties(ListeningTest PROPERTIES FIXTURES_REQUIRED model)
target_link_libraries(SpottingTest PRIVATE sonomorph-spotting)

# Needs Ardour, so `./run ardour` runs it and CTest does not.
add_executable(ArdourCheck spotting/ArdourCheck.cpp)
set_target_properties(ArdourCheck PROPERTIES AUTOMOC ON)
target_link_libraries(ArdourCheck PRIVATE test-support sonomorph-spotting pugixml)
add_dependencies(ArdourCheck sonomorph-cli)
