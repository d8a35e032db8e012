find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Multimedia Svg)

# Most of the time for a file goes into Qt's headers, so the files are compiled in batches. Names in
# their unnamed namespaces must therefore differ.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
add_library(sonomorph-ui STATIC ${sources})
set_target_properties(sonomorph-ui PROPERTIES AUTOMOC ON UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 10)

# Never built: it gives editors and the linter a compile command for each single file.
add_library(sonomorph-ui-files OBJECT EXCLUDE_FROM_ALL ${sources})

foreach(target sonomorph-ui sonomorph-ui-files)
    sonomorph_source_target(${target})
    target_link_libraries(${target} PUBLIC sonomorph-db Qt6::Widgets PRIVATE Qt6::Multimedia Qt6::Svg)
endforeach()

file(GLOB_RECURSE icons CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/resources/icons/*.svg")
qt_add_resources(sonomorph-ui icons PREFIX / BASE "${PROJECT_SOURCE_DIR}/resources" FILES ${icons})
