sonomorph_add_tests(sonomorph-db)
get_directory_property(tests BUILDSYSTEM_TARGETS)
foreach(test IN LISTS tests)
    add_dependencies(${test} sonomorph-cli)
endforeach()
target_link_libraries(ModelTest PRIVATE Qt6::Network)
set_tests_properties(ModelTest PROPERTIES FIXTURES_REQUIRED model)

add_library(old-library MODULE OldLibrary.cpp)
add_dependencies(OldLibrariesTest old-library)
target_compile_definitions(OldLibrariesTest PRIVATE
    SONOMORPH_OLD_LIBRARY="$<TARGET_FILE:old-library>")

add_custom_target(soak
    COMMAND ${CMAKE_COMMAND} -E env SONOMORPH_KILLS=200 QTEST_FUNCTION_TIMEOUT=3600000
        $<TARGET_FILE:KillTest>
    DEPENDS KillTest
    COMMENT "Killing 200 scans at random moments"
    USES_TERMINAL)
