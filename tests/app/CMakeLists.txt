sonomorph_add_tests(sonomorph-db)
get_directory_property(tests BUILDSYSTEM_TARGETS)
foreach(test IN LISTS tests)
    add_dependencies(${test} sonomorph-cli)
endforeach()

add_custom_target(soak
    COMMAND ${CMAKE_COMMAND} -E env SONOMORPH_KILLS=200 QTEST_FUNCTION_TIMEOUT=3600000
        $<TARGET_FILE:KillTest>
    DEPENDS KillTest
    COMMENT "Killing 200 scans at random moments"
    USES_TERMINAL)
