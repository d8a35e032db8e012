find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(sonomorph WIN32 ${sources})
sonomorph_source_target(sonomorph)
target_link_libraries(sonomorph PRIVATE sonomorph-ui)
sonomorph_windows_resources(sonomorph)
# Scans run their workers in the command-line program.
add_dependencies(sonomorph sonomorph-cli)
