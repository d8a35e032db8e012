# As part of the project this only compiles the targets. ./run builds the folder by itself, with
# Clang, libFuzzer and the sanitizers.
cmake_minimum_required(VERSION 3.25)
project(SonomorphFuzzers LANGUAGES CXX)

file(GLOB fuzzers CONFIGURE_DEPENDS *Fuzzer.cpp)
if(NOT PROJECT_IS_TOP_LEVEL)
    add_library(fuzz-targets OBJECT ${fuzzers})
    target_link_libraries(fuzz-targets PRIVATE sonomorph-metadata)
    return()
endif()

set(CMAKE_CXX_STANDARD 20)
cmake_path(SET root NORMALIZE "${PROJECT_SOURCE_DIR}/../..")
include_directories("${root}")
add_compile_definitions(_GLIBCXX_ASSERTIONS)
add_compile_options(-O1 -gline-tables-only -fsanitize=fuzzer-no-link,address,undefined
    -fno-sanitize-recover=all)
add_link_options(-fsanitize=fuzzer,address,undefined)

file(GLOB parsers CONFIGURE_DEPENDS "${root}/core/base/*.cpp"
    "${root}/core/media/decoding/*.cpp" "${root}/core/media/metadata/*.cpp"
    "${root}/core/base/system/*.cpp" "${root}/core/base/system/linux/*.cpp"
    "${root}/core/base/table/*.cpp" "${root}/core/base/text/*.cpp")
list(FILTER parsers EXCLUDE REGEX BuiltInUcsList)
add_library(parsers STATIC ${parsers} "${root}/core/signal/audio/AudioSource.cpp"
    "${root}/core/signal/audio/ChannelLayout.cpp" "${root}/core/signal/dsp/SampleKernels.cpp")
set_source_files_properties("${root}/core/signal/dsp/SampleKernels.cpp" PROPERTIES
    SKIP_UNITY_BUILD_INCLUSION ON COMPILE_DEFINITIONS HWY_COMPILE_ONLY_STATIC)
set_target_properties(parsers PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
find_package(PkgConfig REQUIRED)
pkg_check_modules(Libraries REQUIRED IMPORTED_TARGET
    flac libhwy libmpg123 libutf8proc libxxhash pugixml sndfile uchardet vorbisfile wavpack)
target_link_libraries(parsers PUBLIC PkgConfig::Libraries stemmer ${CMAKE_DL_LIBS})

foreach(file IN LISTS fuzzers)
    cmake_path(GET file STEM name)
    add_executable(${name} ${file})
    target_link_libraries(${name} PRIVATE parsers)
endforeach()
