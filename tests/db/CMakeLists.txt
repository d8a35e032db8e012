sonomorph_add_tests(sonomorph-db)

# Scans start it as their worker.
get_directory_property(tests BUILDSYSTEM_TARGETS)
foreach(test IN LISTS tests)
    add_dependencies(${test} sonomorph-cli)
endforeach()
set_tests_properties(MeaningTest PROPERTIES FIXTURES_REQUIRED model)
