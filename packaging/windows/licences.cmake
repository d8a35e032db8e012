# Installs the terms of all that is linked or bundled, and names the source of each.
set(notices "${SONOMORPH_WINDOWS_PREFIX}/share/licences")
file(GLOB names RELATIVE "${notices}" CONFIGURE_DEPENDS "${notices}/*.source")
list(TRANSFORM names REPLACE "[.]source$" "")

set(sources "")
foreach(name IN LISTS names)
    install(FILES "${notices}/${name}.txt" DESTINATION licences)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${notices}/${name}.source")
    file(READ "${notices}/${name}.source" source)
    string(APPEND sources "    ${name}.txt: ${source}")
endforeach()
file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/windows/README.txt" NEWLINE_STYLE CRLF @ONLY CONTENT [[
Sonomorph includes the libraries below. Each was built from the Debian source package named beside
its licence, as packaging/windows/recipes.bash in Sonomorph's source describes.

@sources@
The compiler's libraries are Debian's builds of GCC (gcc.txt) and MinGW-w64 (mingw-w64.txt).
Where a text names a file in /usr/share/common-licenses, that file is in the folder "common".
]])
install(FILES "${PROJECT_BINARY_DIR}/windows/README.txt" DESTINATION licences)
install(FILES /usr/share/doc/gcc-mingw-w64-base/copyright RENAME gcc.txt DESTINATION licences)
install(FILES /usr/share/doc/mingw-w64-common/copyright RENAME mingw-w64.txt DESTINATION licences)

# Some are links, which Windows could not follow.
file(GLOB common /usr/share/common-licenses/*)
foreach(link IN LISTS common)
    file(REAL_PATH "${link}" text)
    cmake_path(GET link FILENAME name)
    install(FILES "${text}" RENAME ${name}.txt DESTINATION licences/common)
endforeach()
