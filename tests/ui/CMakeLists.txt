sonomorph_add_tests(ui sonomorph-ui Qt6::Network)
add_dependencies(ui-tests sonomorph)
# These only drive the window, and compile in half the time like this.
target_compile_options(ui-tests PRIVATE -O0)
set_tests_properties(ByEarTest PROPERTIES FIXTURES_REQUIRED model)
