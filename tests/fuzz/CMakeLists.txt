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

file(GLOB parsers CONFIGURE_DEPENDS "${root}/core/metadata/*.cpp" "${root}/core/table/*.cpp"
    "${root}/core/text/*.cpp")
foreach(name Bytes CheckedSource ChunkSyntax ChunkedAudio Chunks FileKind FlacBlocks OggPages
        PcmDecoder)
    list(APPEND parsers "${root}/core/decoding/${name}.cpp")
endforeach()
add_library(parsers STATIC ${parsers} "${root}/core/system/FileHandle.cpp"
    "${root}/core/system/ReadOnlyFile.cpp")
target_link_libraries(parsers PUBLIC pugixml sqlite3 utf8proc)

foreach(file IN LISTS fuzzers)
    cmake_path(GET file STEM name)
    add_executable(${name} ${file})
    target_link_libraries(${name} PRIVATE parsers)
endforeach()
