# What the zip and the installer hold: one folder, which works wherever it is put.
set(built "${SONOMORPH_WINDOWS_PREFIX}")

install(TARGETS sonomorph sonomorph-cli RUNTIME DESTINATION .)

# FFmpeg's names hold its version.
file(GLOB libraries "${built}/bin/av*.dll" "${built}/bin/swresample*.dll")
foreach(name IN ITEMS libgcc_s_seh-1 libstdc++-6 libwinpthread-1 libcubeb libcurl
        Qt6Core Qt6Gui Qt6Multimedia Qt6Network Qt6Svg Qt6Widgets)
    list(APPEND libraries "${built}/bin/${name}.dll")
endforeach()
install(FILES ${libraries} "${CMAKE_CURRENT_LIST_DIR}/qt.conf" DESTINATION .)
install(FILES "${built}/plugins/platforms/qwindows.dll" DESTINATION plugins/platforms)
install(FILES "${built}/plugins/styles/qwindowsvistastyle.dll" DESTINATION plugins/styles)
# CMake strips only what it has built.
install(CODE "set(strip \"${CMAKE_STRIP}\")")
install(CODE [[
    list(TRANSFORM CMAKE_INSTALL_MANIFEST_FILES PREPEND "$ENV{DESTDIR}" OUTPUT_VARIABLE libraries)
    list(FILTER libraries INCLUDE REGEX "[.]dll$")
    execute_process(COMMAND "${strip}" ${libraries} COMMAND_ERROR_IS_FATAL ANY)
]])

install(FILES "${PROJECT_SOURCE_DIR}/README.md" "${PROJECT_SOURCE_DIR}/CHANGELOG.md" DESTINATION .)
install(FILES "${PROJECT_SOURCE_DIR}/LICENSE" RENAME LICENSE.txt DESTINATION .)
install(DIRECTORY "${PROJECT_SOURCE_DIR}/docs" DESTINATION .)
install(DIRECTORY "${PROJECT_SOURCE_DIR}/resources/migrations" DESTINATION resources)
include("${CMAKE_CURRENT_LIST_DIR}/licences.cmake")

set(CPACK_GENERATOR ZIP NSIS)
set(CPACK_PACKAGE_NAME Sonomorph)
set(CPACK_PACKAGE_VENDOR "Sonomorph maintainers")
set(CPACK_PACKAGE_FILE_NAME sonomorph-${PROJECT_VERSION}-windows-x64)
# Without the version, so that a new one takes the place of the old.
set(CPACK_PACKAGE_INSTALL_DIRECTORY Sonomorph)
set(CPACK_PACKAGE_INSTALL_REGISTRY_KEY Sonomorph)
set(CPACK_PACKAGE_EXECUTABLES sonomorph Sonomorph)
set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
set(CPACK_NSIS_DEFINES "Target amd64-unicode")
set(CPACK_NSIS_INSTALL_ROOT $PROGRAMFILES64)
set(CPACK_NSIS_EXECUTABLES_DIRECTORY .)
set(CPACK_NSIS_ENABLE_UNINSTALL_BEFORE_INSTALL ON)
set(CPACK_NSIS_MANIFEST_DPI_AWARE ON)
set(CPACK_NSIS_INSTALLED_ICON_NAME sonomorph.exe)
set(CPACK_NSIS_MUI_ICON "${PROJECT_BINARY_DIR}/windows/sonomorph.ico")
set(CPACK_NSIS_MUI_UNIICON "${CPACK_NSIS_MUI_ICON}")
