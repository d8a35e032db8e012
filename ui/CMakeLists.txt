find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Multimedia Svg)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
add_library(sonomorph-ui STATIC ${sources})
sonomorph_source_target(sonomorph-ui)
set_target_properties(sonomorph-ui PROPERTIES AUTOMOC ON)
target_link_libraries(sonomorph-ui PUBLIC sonomorph-db sonomorph-examples sonomorph-installation
    sonomorph-spotting Qt6::Widgets
    PRIVATE Qt6::Multimedia Qt6::Svg)
sonomorph_enforce_arrows(sonomorph-ui)

file(GLOB_RECURSE icons CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/resources/icons/*.svg")
qt_add_resources(sonomorph-ui icons PREFIX / BASE "${PROJECT_SOURCE_DIR}/resources" FILES ${icons})

file(GLOB_RECURSE manual CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/docs/*.md" "${PROJECT_SOURCE_DIR}/docs/*.png")
qt_add_resources(sonomorph-ui manual PREFIX / BASE "${PROJECT_SOURCE_DIR}" FILES ${manual})
