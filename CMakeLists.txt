cmake_minimum_required(VERSION 3.25)
project(Sonomorph VERSION 0.2.0 LANGUAGES C CXX)

option(SONOMORPH_TESTS "Build the tests" ON)
option(SONOMORPH_WINDOW "Build the window as well as the command line" ON)
option(SONOMORPH_STRICT "Treat warnings in the source as errors" OFF)
option(SONOMORPH_UNITY "Compile the files of each folder as one unit" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
# Assertions stay on in optimised builds: they guard against programmers' errors and cost little.
set(CMAKE_CXX_FLAGS_RELEASE "-O2")

set(SONOMORPH_SANITIZE "" CACHE STRING "Sanitizers to build with: address,undefined or thread")
if(SONOMORPH_SANITIZE)
    add_compile_options($<$<CONFIG:Release>:-O1> -g1 -fsanitize=${SONOMORPH_SANITIZE}
        -fno-sanitize-recover=all)
    add_compile_definitions(_GLIBCXX_ASSERTIONS)
    add_link_options(-fsanitize=${SONOMORPH_SANITIZE})
endif()

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

# Most of the time to compile or lint a file goes into other people's headers, so a folder's files
# share one unit. Names in their unnamed namespaces must therefore differ.
function(sonomorph_unite_folders target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${SONOMORPH_UNITY} UNITY_BUILD_MODE GROUP)
    get_target_property(files ${target} SOURCES)
    foreach(file IN LISTS files)
        cmake_path(GET file PARENT_PATH folder)
        cmake_path(GET folder FILENAME folder)
        set_source_files_properties(${file} PROPERTIES UNITY_GROUP ${folder})
    endforeach()
endfunction()

# Adds the include root and the warnings that all code outside tests/ is held to.
function(sonomorph_source_target target)
    sonomorph_unite_folders(${target})
    target_include_directories(${target} PUBLIC "${PROJECT_SOURCE_DIR}")
    target_compile_definitions(${target} PRIVATE SONOMORPH_VERSION="${PROJECT_VERSION}")
    target_compile_options(${target} PRIVATE
        -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wold-style-cast
        -Wcast-qual -Wno-missing-field-initializers $<$<BOOL:${SONOMORPH_STRICT}>:-Werror>)
    # Clang blames the caller of stable_sort for a deprecated call inside GCC 12's library.
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)
endfunction()

# Holds a library to the arrows that its public links draw. The files in the folders of its sources may
# include no other part's headers, and all its code must link with those libraries alone.
function(sonomorph_enforce_arrows target)
    get_target_property(folders ${target} SOURCES)
    list(TRANSFORM folders REPLACE "/[^/]+$" "")
    list(REMOVE_DUPLICATES folders)
    string(REPLACE "${PROJECT_SOURCE_DIR}/" "" allowed "${folders}")
    get_target_property(uses ${target} INTERFACE_LINK_LIBRARIES)
    list(FILTER uses INCLUDE REGEX "^sonomorph-")
    foreach(used IN LISTS uses)
        get_target_property(theirs ${used} SONOMORPH_FOLDERS)
        list(APPEND allowed ${theirs})
    endforeach()
    list(REMOVE_DUPLICATES allowed)
    set_target_properties(${target} PROPERTIES SONOMORPH_FOLDERS "${allowed}")

    list(JOIN allowed "|" pattern)
    list(TRANSFORM folders APPEND "/*.[ch]*")
    file(GLOB files ${folders})
    foreach(file IN LISTS files)
        file(STRINGS "${file}" includes REGEX "^#include \"(app|core|db|ui|tests)/")
        list(FILTER includes EXCLUDE REGEX "\"(${pattern})/[^/]+\"")
        if(includes)
            message(SEND_ERROR "${file} reaches a part that ${target} does not use: ${includes}")
        endif()
    endforeach()

    if(SONOMORPH_TESTS)
        add_executable(${target}-links $<TARGET_OBJECTS:empty-main>)
        target_link_libraries(${target}-links PRIVATE $<LINK_LIBRARY:WHOLE_ARCHIVE,${target}>)
        set_target_properties(${target}-links PROPERTIES
            RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/links")
    endif()
endfunction()

add_subdirectory(resources)
add_subdirectory(core)
add_subdirectory(db)
include(packaging/windows/resources.cmake)
add_subdirectory(app/cli)
if(SONOMORPH_WINDOW)
    add_subdirectory(ui)
    add_subdirectory(app/window)
    add_subdirectory(resources/install)
endif()

if(SONOMORPH_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
