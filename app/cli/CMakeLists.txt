pkg_check_modules(CliLibraries REQUIRED IMPORTED_TARGET CLI11 libutf8proc)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(sonomorph-cli ${sources})
sonomorph_source_target(sonomorph-cli)
target_link_libraries(sonomorph-cli PRIVATE sonomorph-db sonomorph-training PkgConfig::CliLibraries)
