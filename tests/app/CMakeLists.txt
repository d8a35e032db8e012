sonomorph_add_tests(app sonomorph-db Qt6::Network)
set_tests_properties(ModelTest PROPERTIES FIXTURES_REQUIRED model)

add_library(old-library MODULE OldLibrary.cpp)
add_dependencies(app-tests old-library)
target_compile_definitions(app-tests PRIVATE
    SONOMORPH_OLD_LIBRARY="$<TARGET_FILE:old-library>")

add_custom_target(soak
    COMMAND ${CMAKE_COMMAND} -E env SONOMORPH_KILLS=200 QTEST_FUNCTION_TIMEOUT=3600000
        $<TARGET_FILE:app-tests> KillTest
    DEPENDS app-tests
    COMMENT "Killing 200 scans at random moments"
    USES_TERMINAL)
