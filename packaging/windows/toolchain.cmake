# Cross-compiles for 64-bit Windows with MinGW-w64, against what `dependencies` has built.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR x86_64)

# The other flavour of the compiler has no std::thread.
set(CMAKE_C_COMPILER x86_64-w64-mingw32-gcc-posix)
set(CMAKE_CXX_COMPILER x86_64-w64-mingw32-g++-posix)
set(CMAKE_RC_COMPILER x86_64-w64-mingw32-windres)
set(CMAKE_CROSSCOMPILING_EMULATOR "${CMAKE_CURRENT_LIST_DIR}/wine")

execute_process(COMMAND "${CMAKE_CURRENT_LIST_DIR}/cache-folder"
    OUTPUT_VARIABLE SONOMORPH_WINDOWS_CACHE OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
set(SONOMORPH_WINDOWS_PREFIX "${SONOMORPH_WINDOWS_CACHE}/prefix")

list(APPEND CMAKE_FIND_ROOT_PATH "${SONOMORPH_WINDOWS_PREFIX}" /usr/x86_64-w64-mingw32)
list(APPEND CMAKE_PREFIX_PATH "${SONOMORPH_WINDOWS_PREFIX}")
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)

# The prefix stands for /usr, where headers and libraries are found without being asked for.
set(CMAKE_C_STANDARD_INCLUDE_DIRECTORIES "${SONOMORPH_WINDOWS_PREFIX}/include")
set(CMAKE_CXX_STANDARD_INCLUDE_DIRECTORIES "${SONOMORPH_WINDOWS_PREFIX}/include")
foreach(kind IN ITEMS EXE SHARED MODULE)
    set(CMAKE_${kind}_LINKER_FLAGS_INIT "-L\"${SONOMORPH_WINDOWS_PREFIX}/lib\"")
endforeach()

set(ENV{PKG_CONFIG_LIBDIR} "${SONOMORPH_WINDOWS_PREFIX}/lib/pkgconfig:${SONOMORPH_WINDOWS_PREFIX}/share/pkgconfig")
unset(ENV{PKG_CONFIG_PATH})
set(PKG_CONFIG_ARGN --static CACHE STRING "Arguments to supply to pkg-config")

# GCC spills AVX registers as if the stack were aligned for them, which on Windows it is not.
set(CMAKE_C_FLAGS_INIT "-Wa,-muse-unaligned-vector-move")
# A united folder can have more sections than a plain object file holds.
set(CMAKE_CXX_FLAGS_INIT "${CMAKE_C_FLAGS_INIT} -Wa,-mbig-obj")

# Qt's own programs, such as moc, are those of the system.
execute_process(COMMAND gcc -print-multiarch OUTPUT_VARIABLE host_triplet OUTPUT_STRIP_TRAILING_WHITESPACE)
set(QT_HOST_PATH /usr CACHE PATH "Prefix of the Qt that runs on this system")
set(QT_HOST_PATH_CMAKE_DIR /usr/lib/${host_triplet}/cmake CACHE PATH "Its packages for CMake")
