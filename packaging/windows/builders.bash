# shellcheck shell=bash disable=SC2154
# The ways to build a library, for recipes.bash. Each works in the folder of the unpacked source.

host=x86_64-w64-mingw32
cc=$host-gcc-posix
cxx=$host-g++-posix
# The same as in toolchain.cmake, which says why.
c_flags=(-O2 '-Wa,-muse-unaligned-vector-move')
export PKG_CONFIG_LIBDIR=$prefix/lib/pkgconfig:$prefix/share/pkgconfig
unset PKG_CONFIG_PATH

# Takes the options for CMake.
with_cmake() {
    cmake -S . -B ../build -G Ninja --toolchain "$here/toolchain.cmake" -DCMAKE_BUILD_TYPE=Release \
        -DCMAKE_{C,CXX}_FLAGS_RELEASE='-O2 -DNDEBUG' -DCMAKE_INSTALL_PREFIX="$prefix" \
        -DCMAKE_INSTALL_LIBDIR=lib -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF "$@"
    cmake --build ../build --parallel "$jobs"
    cmake --install ../build
}

# The same for a module of Qt. Optimising more would take far longer, and the window does little.
with_qt() {
    with_cmake -DBUILD_SHARED_LIBS=ON -DQT_BUILD_{EXAMPLES,TESTS}=OFF \
        -DQT_USE_DEFAULT_CMAKE_OPTIMIZATION_FLAGS=ON -DCMAKE_{C,CXX}_FLAGS_RELEASE='-O1 -DNDEBUG' "$@"
}

# Takes the options for a configure script of Autoconf.
configure() {
    ./configure --host=$host --prefix="$prefix" --libdir="$prefix/lib" --disable-shared \
        --disable-dependency-tracking CC=$cc CXX=$cxx CFLAGS="${c_flags[*]}" "$@"
}

# Takes options for the compiler and files of C or C++, and lists the results in `objects`.
compile_objects() {
    local options=() files=() argument
    for argument in "$@"; do
        if [[ $argument == -* ]]; then options+=("$argument"); else files+=("$argument"); fi
    done
    printf '%s\n' "${files[@]}" | xargs -P "$jobs" -I % \
        $cc "${c_flags[@]}" -DNDEBUG "${options[@]}" -I"$prefix/include" -c % -o %.o
    objects=("${files[@]/%/.o}")
}

# Takes the name of a static library, then the same. For a small library, this is much quicker than
# the checks of its own build system.
compile() {
    local objects
    compile_objects "${@:2}"
    rm -f "$prefix/lib/lib$1.a"
    $host-ar rcs "$prefix/lib/lib$1.a" "${objects[@]}"
}

# Takes a folder below include/, and the headers to put there.
headers() {
    install -D -m 644 -t "$prefix/include/$1" "${@:2}"
}

# Writes a file for pkg-config. Takes its name, and the options to link and to compile with.
describe() {
    local version
    version=$(dpkg-parsechangelog --show-field Version)
    version=${version#*:}
    cat >"$prefix/lib/pkgconfig/$1.pc" <<TEXT
Name: $1
Description: $1
Version: ${version%%[-+~]*}
Libs: -L$prefix/lib ${2:-}
Cflags: -I$prefix/include ${3:-}
TEXT
}

# The DLLs that the compiler makes every program need.
install_runtime() {
    local name
    for name in libgcc_s_seh-1 libstdc++-6 libwinpthread-1; do
        cp --update "$($cxx -print-file-name=$name.dll)" "$prefix/bin"
    done
}
