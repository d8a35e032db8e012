include_guard(GLOBAL)

# Draws the icon at each size that Windows shows.
function(sonomorph_windows_icon icon)
    find_program(RSVG_CONVERT rsvg-convert REQUIRED)
    find_program(ICOTOOL icotool REQUIRED)
    set(drawing "${PROJECT_SOURCE_DIR}/resources/icons/sonomorph.svg")
    foreach(size IN ITEMS 16 20 24 32 40 48 64 256)
        list(APPEND commands COMMAND "${RSVG_CONVERT}" --width ${size} --height ${size}
            --output "${icon}.${size}.png" "${drawing}")
        # The largest stays compressed.
        list(APPEND pictures "$<$<EQUAL:${size},256>:--raw=>${icon}.${size}.png")
    endforeach()
    add_custom_command(OUTPUT "${icon}" DEPENDS "${drawing}" ${commands}
        COMMAND "${ICOTOOL}" --create --output "${icon}" ${pictures} VERBATIM)
    add_custom_target(windows-icon DEPENDS "${icon}")
endfunction()

# Gives a program the icon, the version and the manifest. Does nothing on other systems.
function(sonomorph_windows_resources target)
    if(NOT WIN32)
        return()
    endif()
    set(icon "${PROJECT_BINARY_DIR}/windows/sonomorph.ico")
    set(manifest "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/program.manifest")
    set(script "${PROJECT_BINARY_DIR}/windows/${target}.rc")
    if(NOT TARGET windows-icon)
        sonomorph_windows_icon("${icon}")
    endif()
    configure_file("${CMAKE_CURRENT_FUNCTION_LIST_DIR}/program.rc.in" "${script}" @ONLY)

    # Apart from the program, whose definitions and folders windres would pass through a shell.
    add_library(${target}-resources OBJECT "${script}")
    set_source_files_properties("${script}" PROPERTIES OBJECT_DEPENDS "${icon};${manifest}")
    add_dependencies(${target}-resources windows-icon)
    target_sources(${target} PRIVATE $<TARGET_OBJECTS:${target}-resources>)
endfunction()
