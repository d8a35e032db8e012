# Compiles a text file of resources/ into `target`, which can then write
#     constexpr std::string_view text =
#     #include "models/dynamic.txt.inc"
#     ;
function(sonomorph_embed_text target name)
    set(source "${PROJECT_SOURCE_DIR}/resources/${name}")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${source}")
    file(READ "${source}" text)
    file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/embedded/${name}.inc"
        CONTENT "R\"embedded(@text@)embedded\"\n" @ONLY)
    target_include_directories(${target} SYSTEM PRIVATE "${PROJECT_BINARY_DIR}/embedded")
    target_compile_options(${target} PRIVATE -Wno-overlength-strings)
endfunction()
