sonomorph_add_tests(sonomorph-ui)

# The window's scans start it as their worker.
get_directory_property(programs BUILDSYSTEM_TARGETS)
foreach(program IN LISTS programs)
    add_dependencies(${program} sonomorph-cli)
    # These only drive the window, and compile in half the time like this.
    target_compile_options(${program} PRIVATE -O0)
endforeach()
add_dependencies(WindowTest sonomorph)
add_dependencies(SessionTest sonomorph)
target_link_libraries(ByEarTest PRIVATE Qt6::Network)
set_tests_properties(ByEarTest PROPERTIES FIXTURES_REQUIRED model)
