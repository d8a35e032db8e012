find_package(Qt6 6.4 REQUIRED COMPONENTS Network Test)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")
set(SONOMORPH_SHARED_DIR "${PROJECT_SOURCE_DIR}/../shared" CACHE PATH
    "Folder of the reference sounds; tests that need them skip without it")
# Tests spend their time in the code under test, and compile much faster like this.
add_compile_options($<$<CONFIG:Release>:-O1>)
# For the units that CMake writes into the build folder.
configure_file(.clang-tidy .clang-tidy COPYONLY)

add_library(empty-main OBJECT EmptyMain.cpp)

string(TOLOWER ${CMAKE_SYSTEM_NAME} system)
file(GLOB support CONFIGURE_DEPENDS support/*.cpp support/${system}/*.cpp)
add_library(test-support STATIC ${support})
sonomorph_unite_folders(test-support)
target_link_libraries(test-support PUBLIC sonomorph-listening sonomorph-live sonomorph-rendering
    sonomorph-training Qt6::Test PRIVATE sndfile)
target_compile_definitions(test-support PRIVATE
    SONOMORPH_SHARED_DIR="${SONOMORPH_SHARED_DIR}"
    SONOMORPH_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
    SONOMORPH_BIN_DIR="${PROJECT_BINARY_DIR}/bin")

add_library(suite-main OBJECT SuiteMain.cpp)
target_link_libraries(suite-main PRIVATE test-support)

# Makes the program NAME-tests of the *Test.cpp in a folder of that name, linked to the given targets.
# CTest runs each class in a process of its own. Scans and the window start sonomorph-cli as a worker.
function(sonomorph_add_tests folder)
    cmake_path(GET folder FILENAME program)
    string(APPEND program -tests)
    file(GLOB files CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/tests/${folder}/*Test.cpp")
    if(NOT LINUX)
        list(FILTER files EXCLUDE REGEX /SpottingTest) # its editor is a script of the shell
    endif()
    add_executable(${program} ${files})
    # Each file has a namespace of its own, so any of them can share a unit.
    set_target_properties(${program} PROPERTIES
        AUTOMOC ON UNITY_BUILD ${SONOMORPH_UNITY} UNITY_BUILD_BATCH_SIZE 5)
    target_link_libraries(${program} PRIVATE suite-main test-support ${ARGN})
    add_dependencies(${program} sonomorph-cli)
    sonomorph_windows_resources(${program})
    foreach(file IN LISTS files)
        cmake_path(GET file STEM name)
        add_test(NAME ${name} COMMAND ${program} ${name})
        set_tests_properties(${name} PROPERTIES TIMEOUT 600 LABELS portable
            ENVIRONMENT "QT_QPA_PLATFORM=offscreen;XDG_DATA_HOME=${PROJECT_BINARY_DIR}/tests/without-model")
    endforeach()
endfunction()

# YAMNet comes from the reference material, and the model's other files from their publishers, once.
if(EXISTS "${SONOMORPH_SHARED_DIR}/models/yamnet.tflite")
    add_test(NAME InstallModel COMMAND sonomorph-cli model install --from "${SONOMORPH_SHARED_DIR}/models")
    set_tests_properties(InstallModel PROPERTIES FIXTURES_SETUP model
        ENVIRONMENT XDG_DATA_HOME=${PROJECT_BINARY_DIR}/tests/with-model)
endif()

add_subdirectory(core)
add_subdirectory(db)
# These drive the programs through Linux's own tools.
if(LINUX AND SONOMORPH_WINDOW)
    add_subdirectory(fuzz)
    add_subdirectory(ui)
    add_subdirectory(app)
    add_subdirectory(benchmarks)
endif()
