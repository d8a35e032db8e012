pkg_check_modules(CoreLibraries REQUIRED IMPORTED_TARGET
    sndfile soxr fftw3f libebur128 libhwy libxxhash eigen3 libutf8proc pugixml nlohmann_json)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(sonomorph-core STATIC ${sources})
sonomorph_source_target(sonomorph-core)
target_compile_options(sonomorph-core PRIVATE -fno-math-errno)
target_link_libraries(sonomorph-core PRIVATE PkgConfig::CoreLibraries PUBLIC Threads::Threads)

file(GLOB models CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/resources"
    "${PROJECT_SOURCE_DIR}/resources/models/*.txt")
foreach(model IN LISTS models)
    sonomorph_embed_text(sonomorph-core ${model})
endforeach()
