# Makes the target sonomorph-NAME of the folder GROUP or GROUP/NAME. It may include and call only the
# parts that it USES, and theirs, and those must be listed above it. LIBRARIES are packages of
# pkg-config.
function(sonomorph_core_part folder)
    cmake_parse_arguments(PARSE_ARGV 1 part "" "" "USES;LIBRARIES")
    cmake_path(GET folder FILENAME name)
    set(target sonomorph-${name})
    string(TOLOWER ${CMAKE_SYSTEM_NAME} system)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/${system}/*.cpp)
    add_library(${target} STATIC ${sources})
    sonomorph_source_target(${target})
    # None changes a result. They let functions be inlined and loops with choices be vectorised.
    target_compile_options(${target} PRIVATE
        -fno-math-errno -fno-trapping-math -fno-semantic-interposition)
    list(TRANSFORM part_USES PREPEND sonomorph-)
    target_link_libraries(${target} PUBLIC ${part_USES})
    if(part_LIBRARIES)
        pkg_check_modules(${name}Libraries REQUIRED IMPORTED_TARGET ${part_LIBRARIES})
        target_link_libraries(${target} PRIVATE PkgConfig::${name}Libraries)
    endif()
    sonomorph_enforce_arrows(${target})
endfunction()

sonomorph_core_part(base LIBRARIES libxxhash)
sonomorph_core_part(base/text USES base LIBRARIES libutf8proc uchardet)
sonomorph_core_part(base/system USES base LIBRARIES libxxhash)
sonomorph_core_part(base/table USES text)

sonomorph_core_part(signal/dsp USES base LIBRARIES fftw3f libhwy)
sonomorph_core_part(signal/audio USES dsp LIBRARIES libebur128 soxr)
sonomorph_core_part(signal/chain USES audio)

sonomorph_core_part(media/decoding USES audio system text
    LIBRARIES sndfile flac>=1.4 libmpg123 vorbisfile wavpack pugixml)
sonomorph_core_part(media/metadata USES decoding table LIBRARIES pugixml nlohmann_json)
sonomorph_core_part(media/rendering USES chain metadata LIBRARIES pugixml sndfile)
sonomorph_core_part(media/spotting USES system text LIBRARIES nettle pugixml)

sonomorph_core_part(analysis/descriptors USES audio)
sonomorph_core_part(analysis/learning USES dsp text LIBRARIES eigen3)
sonomorph_core_part(analysis/morphology USES descriptors learning)
sonomorph_core_part(analysis/similarity USES morphology LIBRARIES libhwy)
sonomorph_core_part(analysis/examples USES morphology)
sonomorph_core_part(analysis/duplicates USES descriptors learning)
sonomorph_core_part(analysis USES duplicates metadata similarity)
sonomorph_core_part(analysis/live USES analysis LIBRARIES liblo)

sonomorph_core_part(models/inference USES dsp system text
    LIBRARIES libutf8proc minizip nettle nlohmann_json)
sonomorph_core_part(models/listening USES analysis inference LIBRARIES libhwy)
sonomorph_core_part(models/suggestion USES listening)
# The only part that fetches anything; db does not link it.
sonomorph_core_part(models/installation USES listening)

# These two only fit and score models, for `train` and `evaluate`.
sonomorph_core_part(training/classifiers USES learning)
sonomorph_core_part(training USES analysis classifiers)

# Or mpg123 counts frames in 32 bits on Windows.
target_compile_definitions(sonomorph-decoding PRIVATE _FILE_OFFSET_BITS=64)
target_link_libraries(sonomorph-base PUBLIC Threads::Threads)
find_library(STEMMER_LIBRARY stemmer REQUIRED) # it has no file for pkg-config
find_package(Iconv REQUIRED)
target_link_libraries(sonomorph-text PRIVATE ${STEMMER_LIBRARY} Iconv::Iconv)
target_link_libraries(sonomorph-system PRIVATE ${CMAKE_DL_LIBS})

# Only the headers of these: they are loaded when a file, a microphone or a download needs them.
pkg_check_modules(Ffmpeg REQUIRED libavformat>=59 libavcodec libavutil)
find_package(cubeb REQUIRED)
pkg_check_modules(Curl REQUIRED libcurl>=7.85)
target_include_directories(sonomorph-installation SYSTEM PRIVATE ${Curl_INCLUDE_DIRS})
target_include_directories(sonomorph-decoding SYSTEM PRIVATE ${Ffmpeg_INCLUDE_DIRS})
target_include_directories(sonomorph-live SYSTEM PRIVATE
    $<TARGET_PROPERTY:cubeb::cubeb,INTERFACE_INCLUDE_DIRECTORIES>)

# SSSE3 alone is too rare to compile for, and the kernels keep vectors in classes, which SVE forbids.
target_compile_definitions(sonomorph-dsp PUBLIC
    "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
# Without this, GCC copies a table of Highway 1.0 to the stack in every Compress, which took a third
# of a scan on AVX2.
target_compile_options(sonomorph-dsp PRIVATE -fmerge-all-constants)
# Highway includes these into themselves, once for each instruction set.
file(GLOB kernels CONFIGURE_DEPENDS */*/*Kernels.cpp)
set_source_files_properties(${kernels}
    signal/dsp/Extremes.cpp signal/dsp/ParallelFilters.cpp signal/dsp/VectorMath.cpp
    models/listening/CodeProbe.cpp analysis/similarity/Probe.cpp
    PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# GCC vectorises their loops over samples and curves only at this level.
set_source_files_properties(media/decoding/PcmDecoder.cpp media/decoding/CheckedSource.cpp
    PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
foreach(name IN ITEMS analysis descriptors duplicates morphology)
    target_compile_options(sonomorph-${name} PRIVATE $<$<CONFIG:Release>:-O3>)
endforeach()

file(GLOB models CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/resources"
    "${PROJECT_SOURCE_DIR}/resources/models/*.txt")
list(REMOVE_ITEM models models/imitation.txt models/similarity.txt models/summary.txt)
foreach(model IN LISTS models)
    sonomorph_embed_text(sonomorph-morphology ${model})
endforeach()
sonomorph_embed_text(sonomorph-similarity models/imitation.txt)
sonomorph_embed_text(sonomorph-similarity models/similarity.txt)
sonomorph_embed_text(sonomorph-similarity models/summary.txt)
sonomorph_embed_text(sonomorph-metadata vocabulary/ucs.tsv)
sonomorph_embed_text(sonomorph-listening vocabulary/yamnet.tsv)
foreach(script IN ITEMS ardour ardour-hook reaper request)
    sonomorph_embed_text(sonomorph-spotting editors/${script}.lua)
endforeach()
