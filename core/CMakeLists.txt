pkg_check_modules(CoreLibraries REQUIRED IMPORTED_TARGET
    sndfile libmpg123 vorbisfile wavpack soxr fftw3f libebur128 libhwy
    libxxhash eigen3 libutf8proc pugixml nlohmann_json liblo)
# Only the headers of these: they are loaded when a file or a microphone needs them.
pkg_check_modules(Ffmpeg REQUIRED libavformat>=59 libavcodec libavutil)
pkg_check_modules(Pulse REQUIRED libpulse)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(sonomorph-core STATIC ${sources})
sonomorph_source_target(sonomorph-core)
# None of these changes a result. They let functions be inlined and loops with choices be vectorised.
target_compile_options(sonomorph-core PRIVATE
    -fno-math-errno -fno-trapping-math -fno-semantic-interposition)
# SSSE3 alone is too rare to compile for, and the kernels keep vectors in classes, which SVE forbids.
target_compile_definitions(sonomorph-core PUBLIC
    "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
target_link_libraries(sonomorph-core
    PRIVATE PkgConfig::CoreLibraries ${CMAKE_DL_LIBS} PUBLIC Threads::Threads)
target_include_directories(sonomorph-core SYSTEM PRIVATE ${Ffmpeg_INCLUDE_DIRS} ${Pulse_INCLUDE_DIRS})
# Highway includes these into themselves, once for each instruction set.
set_source_files_properties(
    dsp/ComponentKernels.cpp dsp/Extremes.cpp dsp/FourierKernels.cpp dsp/ParallelFilters.cpp
    dsp/SpectrumKernels.cpp dsp/VectorMath.cpp similarity/Probe.cpp
    PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# GCC vectorises their loops over samples only at this level.
set_source_files_properties(decoding/PcmDecoder.cpp decoding/CheckedSource.cpp
    PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)

file(GLOB models CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/resources"
    "${PROJECT_SOURCE_DIR}/resources/models/*.txt")
foreach(model IN LISTS models)
    sonomorph_embed_text(sonomorph-core ${model})
endforeach()
