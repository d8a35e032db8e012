pkg_check_modules(DbLibraries REQUIRED IMPORTED_TARGET sqlite3 libhwy-contrib libxxhash libutf8proc)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(sonomorph-db STATIC ${sources})
sonomorph_source_target(sonomorph-db)
target_link_libraries(sonomorph-db PUBLIC sonomorph-live sonomorph-rendering sonomorph-suggestion
    PRIVATE PkgConfig::DbLibraries)
sonomorph_enforce_arrows(sonomorph-db)

file(GLOB migrations CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/resources"
    "${PROJECT_SOURCE_DIR}/resources/migrations/*.sql")
foreach(migration IN LISTS migrations)
    sonomorph_embed_text(sonomorph-db ${migration})
endforeach()
