set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "find sounds by their shape")
set(CPACK_STRIP_FILES ON)

if(WIN32)
    include("${PROJECT_SOURCE_DIR}/packaging/windows/install.cmake")
    include(CPack)
    return()
endif()

include(GNUInstallDirs)

install(TARGETS sonomorph sonomorph-cli)
install(FILES sonomorph.1 "${PROJECT_BINARY_DIR}/sonomorph-cli.1" DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES org.sonomorph.Sonomorph.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES org.sonomorph.Sonomorph.metainfo.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/metainfo)
install(FILES ../icons/sonomorph.svg
    DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
install(FILES completion.bash RENAME sonomorph-cli
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

set(documents ${CMAKE_INSTALL_DATADIR}/doc/sonomorph)
install(FILES "${PROJECT_SOURCE_DIR}/README.md" "${PROJECT_SOURCE_DIR}/CHANGELOG.md" "${PROJECT_SOURCE_DIR}/LICENSE"
    DESTINATION ${documents})
install(DIRECTORY "${PROJECT_SOURCE_DIR}/docs" DESTINATION ${documents})
install(DIRECTORY ../migrations DESTINATION ${documents}/resources)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME sonomorph)
set(CPACK_PACKAGE_CONTACT "Sonomorph maintainers")
set(CPACK_PACKAGE_DESCRIPTION "Scans folders of sounds and finds them by how their level, pitch and
rhythm move: by icons, a drawn curve, an imitation or an example.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# These are loaded at run time, so the scan of the programs' links does not see them.
pkg_check_modules(Containers REQUIRED libavformat)
string(REGEX MATCH "^[0-9]+" ffmpeg_major "${Containers_VERSION}")
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "libavformat${ffmpeg_major}, libcurl4, libcubeb0, qt6-qpa-plugins, fonts-dejavu-core")
find_package(Qt6 REQUIRED COMPONENTS Core)
if(Qt6_VERSION VERSION_GREATER_EQUAL 6.7)
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", qt6-svg-plugins")
endif()
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "sonic-pi-samples, qt6-wayland")
# Its library's package is named after the version, and this one always leads to it.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS libonnxruntime-dev)
include(CPack)
