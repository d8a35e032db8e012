sonomorph_add_tests(sonomorph-db)
add_dependencies(CommandLineTest sonomorph-cli)
add_dependencies(ImitationTest sonomorph-cli)
add_dependencies(KillTest sonomorph-cli)
add_dependencies(LiveTest sonomorph-cli)

add_custom_target(soak
    COMMAND ${CMAKE_COMMAND} -E env SONOMORPH_KILLS=200 QTEST_FUNCTION_TIMEOUT=3600000
        $<TARGET_FILE:KillTest>
    DEPENDS KillTest
    COMMENT "Killing 200 scans at random moments"
    USES_TERMINAL)
add_dependencies(ResearchTest sonomorph-cli)
add_dependencies(CompatibilityTest sonomorph-cli)
