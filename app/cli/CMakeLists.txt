pkg_check_modules(CliLibraries REQUIRED IMPORTED_TARGET CLI11 libutf8proc)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(sonomorph-cli ${sources})
sonomorph_source_target(sonomorph-cli)
target_link_libraries(sonomorph-cli PRIVATE sonomorph-db sonomorph-examples sonomorph-installation
    sonomorph-spotting sonomorph-training PkgConfig::CliLibraries)
sonomorph_windows_resources(sonomorph-cli)
if(WIN32)
    return()
endif()

# With the program itself, so that whatever builds it can also be installed.
set(manual "${PROJECT_BINARY_DIR}/sonomorph-cli.1")
add_custom_command(TARGET sonomorph-cli POST_BUILD COMMAND sonomorph-cli --manual > "${manual}"
    BYPRODUCTS "${manual}")
