# shellcheck shell=bash disable=SC2154,SC2086
# What Sonomorph needs on Windows, and how each is built. The libraries are static, but for Qt and
# those that are loaded at run time. Versions are Debian 12's, as in the build for Linux, but for
# four from Debian 13.

all_libraries() {
    library zlib zlib/trixie
    library xxhash xxhash/bookworm
    library utf8proc utf8proc/bookworm
    library uchardet uchardet/bookworm
    library snowball snowball/bookworm
    library iconv node-iconv/bookworm
    library nettle nettle/bookworm
    library pugixml pugixml/bookworm
    library eigen eigen3/bookworm
    library flatbuffers flatbuffers/bookworm
    library cli11 cli11/bookworm
    library json nlohmann-json3/bookworm
    library ogg libogg/bookworm
    library vorbis libvorbis/bookworm ogg
    library flac flac/bookworm ogg
    library opus opus/bookworm
    library mpg123 mpg123/bookworm
    library lame lame/bookworm
    library sndfile libsndfile/bookworm ogg vorbis flac opus mpg123 lame
    library wavpack wavpack/bookworm
    library soxr libsoxr/bookworm
    library ebur128 libebur128/bookworm
    library liblo liblo/trixie
    library speexdsp speexdsp/bookworm
    library cubeb cubeb/trixie speexdsp
    library highway highway/bookworm
    library sqlite sqlite3/bookworm
    library ffmpeg ffmpeg/bookworm zlib
    library curl curl/bookworm
    library png libpng1.6/bookworm zlib
    library qtbase qt6-base/bookworm zlib png
    library qtsvg qt6-svg/trixie qtbase
    library qtmultimedia qt6-multimedia/bookworm qtbase
    library fftw fftw3/bookworm
}

build_zlib() {
    compile z -DHAVE_UNISTD_H ./*.c
    headers . zlib.h zconf.h
    describe zlib -lz
    compile minizip contrib/minizip/{ioapi,iowin32,unzip,zip}.c
    headers minizip contrib/minizip/{crypt,ioapi,iowin32,unzip,zip}.h
    describe minizip '-lminizip -lz' "-I$prefix/include/minizip"
}

build_xxhash() {
    compile xxhash xxhash.c
    headers . xxhash.h xxh3.h
    describe libxxhash -lxxhash
}

build_utf8proc() {
    compile utf8proc -DUTF8PROC_STATIC utf8proc.c
    headers . utf8proc.h
    describe libutf8proc -lutf8proc -DUTF8PROC_STATIC
}

build_uchardet() {
    compile uchardet -Isrc src/*.cpp src/LangModels/*.cpp
    headers uchardet src/uchardet.h
    describe uchardet -luchardet "-I$prefix/include/uchardet"
}

build_snowball() {
    # Its compiler runs here, and writes the stemmers.
    make -j "$jobs" CFLAGS=-O0 libstemmer.a
    compile stemmer -Iinclude src_c/*.c runtime/*.c libstemmer/libstemmer.c
    headers . include/libstemmer.h
}

# GNU libiconv, which Debian has only inside this package. Its tables are its own, so that text reads
# the same whichever code pages Windows has installed.
build_iconv() {
    # The declaration that POSIX gives.
    sed -i 's/const char\* \* inbuf/char* * inbuf/' support/iconv.h
    compile iconv -Isupport -DICONV_CONST= -DENABLE_EXTRA=1 deps/libiconv/lib/iconv.c support/localcharset.c
    headers . support/iconv.h
    describe iconv -liconv
}

build_nettle() {
    configure --disable-public-key --disable-documentation --disable-openssl
    make -j "$jobs" install-static install-headers install-pkgconfig
}

build_pugixml() {
    compile pugixml src/pugixml.cpp
    headers . src/*.hpp
    describe pugixml -lpugixml
}

build_eigen() {
    mkdir -p "$prefix/include/eigen3"
    cp -r Eigen "$prefix/include/eigen3"
    describe eigen3 '' "-I$prefix/include/eigen3"
}

build_flatbuffers() {
    headers flatbuffers include/flatbuffers/*.h
}

build_cli11() {
    headers CLI include/CLI/*.hpp
    describe CLI11
}

build_json() {
    cp -r include/nlohmann "$prefix/include"
    describe nlohmann_json
}

build_ogg() {
    compile ogg -Iinclude src/{bitwise,framing}.c
    headers ogg include/ogg/*.h
    describe ogg -logg
}

build_vorbis() {
    with_cmake
}

build_flac() {
    with_cmake -DBUILD_{CXXLIBS,PROGRAMS,EXAMPLES,DOCS}=OFF -DINSTALL_MANPAGES=OFF -DWITH_STACK_PROTECTOR=OFF \
        -DWITH_FORTIFY_SOURCE=OFF
    describe flac '-lFLAC -logg' -DFLAC__NO_DLL
}

build_opus() {
    # MinGW has the checked forms of memcpy and the like in a DLL of their own.
    configure --disable-doc --disable-extra-programs --disable-stack-protector CPPFLAGS=-D_FORTIFY_SOURCE=0
    make -j "$jobs" install
}

build_mpg123() {
    configure --with-cpu=avx --with-audio=dummy --disable-network
    make -j "$jobs" src/libmpg123/libmpg123.la
    make install-nodist_includeHEADERS install-includeHEADERS
    install -m 644 src/libmpg123/.libs/libmpg123.a "$prefix/lib"
    describe libmpg123 '-lmpg123 -lshlwapi'
}

build_lame() {
    compile mp3lame -Iinclude -Ilibmp3lame -DSTDC_HEADERS -DHAVE_{ERRNO,FCNTL,LIMITS,STDINT}_H \
        -Dieee754_float32_t=float libmp3lame/*.c
    headers lame include/lame.h
}

build_sndfile() {
    with_cmake -DBUILD_{PROGRAMS,EXAMPLES}=OFF -DENABLE_{CPACK,PACKAGE_CONFIG}=OFF -DINSTALL_MANPAGES=OFF \
        -DCMAKE_C_FLAGS_RELEASE='-O2 -DNDEBUG -DFLAC__NO_DLL'
    describe sndfile '-lsndfile -lFLAC -lvorbisenc -lvorbis -lopus -logg -lmp3lame -lmpg123 -lshlwapi'
}

build_wavpack() {
    compile wavpack -Iinclude -DENABLE_DSD -DENABLE_LEGACY src/*.c
    headers wavpack include/wavpack.h
    describe wavpack -lwavpack "-I$prefix/include/wavpack"
}

build_soxr() {
    with_cmake -DBUILD_TESTS=OFF -DWITH_{OPENMP,LSR_BINDINGS}=OFF
    describe soxr -lsoxr
}

build_ebur128() {
    compile ebur128 -Iebur128/queue -D_USE_MATH_DEFINES ebur128/ebur128.c
    headers . ebur128/ebur128.h
    describe libebur128 -lebur128
}

build_liblo() {
    [[ -x configure ]] || autoreconf --install
    configure --disable-{tests,network-tests,tools,examples,doc}
    make -j "$jobs" install
    describe liblo '-llo -lws2_32 -liphlpapi'
}

# Only its resampler, for cubeb.
build_speexdsp() {
    compile speexdsp -Iinclude -DFLOATING_POINT -DEXPORT= -DUSE_SSE -DUSE_SSE2 libspeexdsp/resample.c
    headers speex include/speex/{speex_resampler,speexdsp_types}.h
    describe speexdsp -lspeexdsp
}

build_cubeb() {
    with_cmake -DBUILD_SHARED_LIBS=ON -DBUILD_{TESTS,TOOLS}=OFF -DUSE_SANITIZERS=OFF \
        -DCMAKE_DISABLE_FIND_PACKAGE_Doxygen=ON
}

build_highway() {
    compile hwy -I. -DHWY_STATIC_DEFINE hwy/{aligned_allocator,per_target,print,targets}.cc
    # Each kind of sort is slow to compile, so these are only the ones that are called.
    compile hwy_contrib -I. -DHWY_STATIC_DEFINE -DHWY_DISABLED_TARGETS=HWY_SSSE3 \
        hwy/contrib/sort/vqsort{,_u32a,_u64a}.cc
    find hwy -name '*.h' -exec cp --parents -t "$prefix/include" {} +
    describe libhwy -lhwy -DHWY_STATIC_DEFINE
    describe libhwy-contrib '-lhwy_contrib -lhwy' -DHWY_STATIC_DEFINE
}

build_sqlite() {
    # The programs that write the one file of source run here.
    make -f Makefile.linux-gcc TOP=. sqlite3.c
    compile sqlite3 -DSQLITE_ENABLE_{FTS5,MATH_FUNCTIONS,DBSTAT_VTAB} -DSQLITE_MAX_VARIABLE_NUMBER=250000 \
        -DSQLITE_{USE_URI,LIKE_DOESNT_MATCH_BLOBS,SECURE_DELETE,OMIT_LOAD_EXTENSION} sqlite3.c
    headers . sqlite3.h
    describe sqlite3 -lsqlite3
}

build_ffmpeg() {
    local demuxers=aac,ac3,aiff,ape,asf,avi,caf,flac,matroska,mov,mpegts,mxf,ogg,tta,wav
    # These tell the codec of a stream whose container does not.
    demuxers+=,dts,eac3,loas,mp3,truehd
    local parsers=aac,aac_latm,ac3,dca,flac,gsm,mlp,mpegaudio,opus,vorbis
    local decoders='aac,aac_latm,ac3,eac3,adpcm_*,alac,als,amrnb,amrwb,ape,dca,flac,gsm,gsm_ms,mace3,mace6'
    decoders+=',mlp,mp1float,mp2,mp3float,pcm_*,qdm2,qdmc,s302m,speex,truehd,truespeech,tta,vorbis,wavpack'
    decoders+=,opus,wmalossless,wmapro,wmav1,wmav2,wmavoice
    # The decoder of Opus needs libswresample.
    ./configure --prefix="$prefix" --target-os=mingw32 --arch=x86_64 --cross-prefix=$host- --cc=$cc \
        --cxx=$cxx --pkg-config=pkg-config --optflags="${c_flags[*]}" --extra-cflags="-I$prefix/include" \
        --extra-ldflags="-L$prefix/lib" --enable-shared --disable-static \
        --disable-{everything,autodetect,programs,doc,network,debug,avdevice,avfilter,swscale,postproc} \
        --enable-{w32threads,zlib} --enable-demuxer=$demuxers --enable-parser=$parsers \
        --enable-decoder="$decoders"
    make -j "$jobs" install-libs install-headers
}

build_curl() {
    # It brings a configuration for Windows, which saves some hundred checks.
    local objects options=(-Iinclude -Ilib -D{BUILDING_LIBCURL,HTTP_ONLY,ENABLE_IPV6,UNICODE,_UNICODE}
        -DUSE_{SCHANNEL,WINDOWS_SSPI})
    $cc "${c_flags[@]}" -DNDEBUG "${options[@]}" -x c-header lib/curl_setup.h
    compile_objects "${options[@]}" lib/*.c lib/{vauth,vquic,vtls}/*.c
    $cc -shared -o "$prefix/bin/libcurl.dll" -Wl,--out-implib,"$prefix/lib/libcurl.dll.a" \
        "${objects[@]}" -lws2_32 -lcrypt32 -lbcrypt
    headers curl include/curl/*.h
    describe libcurl -lcurl
}

build_png() {
    cp scripts/pnglibconf.h.prebuilt pnglibconf.h
    compile png png.c png{error,get,mem,pread,read,rio,rtran,rutil,set,trans,wio,write,wtran,wutil}.c
    headers . png.h pngconf.h pnglibconf.h
}

build_qtbase() {
    local without=(
        concurrent dbus printsupport sql xml pkg_config
        # Debian leaves out the headers for tablets, whose licence is not free.
        tabletevent
        opengl opengl_dynamic dynamicgl vulkan direct2d gif jpeg pdf textodfwriter tuiotouch movie
        ssl schannel http networkdiskcache dnslookup sspi networklistmanager topleveldomain
        graphicsview mdiarea wizard calendarwidget datetimeedit fontdialog fontcombobox dial
        lcdnumber columnview undoview datawidgetmapper splashscreen commandlinkbutton
        future sharedmemory systemsemaphore {hijri,islamiccivil,jalali}calendar socks5 localserver
        {concatenatetables,identity,transpose}proxymodel itemmodeltester androiddeployqt windeployqt qmake
    )
    # Only tests run their code.
    sed -i '1s/^#.*/add_compile_options(-O0)/' src/{network,testlib}/CMakeLists.txt
    # Without Direct2D, the fonts of DirectWrite are not built either.
    sed -i 's/QT_CONFIG(directwrite3)/0/' src/plugins/platforms/windows/qwindowsintegration.cpp
    local features=("${without[@]/#/-DFEATURE_}")
    with_qt "${features[@]/%/=OFF}" -DINPUT_opengl=no -DFEATURE_system_{zlib,png}=ON \
        -DQT_QMAKE_TARGET_MKSPEC=win32-g++ -DQT_QMAKE_DEVICE_OPTIONS=CROSS_COMPILE=$host- \
        -DINSTALL_INCLUDEDIR=include/qt6
}

build_qtsvg() {
    # This later release compiles against our Qt, but for its writer of SVG, which is not used.
    rm -f src/svg/qsvggenerator.*
    sed -i '/qsvggenerator/d; s/^qt_internal_add_module(Svg$/& GENERATE_CPP_EXPORTS/' src/svg/CMakeLists.txt
    # The rest is how our Qt builds a module.
    sed -i '/^qt_internal_project_setup/d' CMakeLists.txt
    echo "set(QT_REPO_MODULE_VERSION $(qmake6 -query QT_VERSION))" >.cmake.conf
    # shellcheck disable=SC2016
    echo '%modules = ("QtSvg" => "$basedir/src/svg");' >sync.profile
    echo 'add_subdirectory(svg)' >src/CMakeLists.txt
    with_qt
}

build_qtmultimedia() {
    # Playing samples needs no plugin, and none of the shaders for video.
    echo 'add_subdirectory(multimedia)' >src/CMakeLists.txt
    sed -i '/ShaderTools/d; /^set(VIDEO_VERTEX_SHADERS/,$d' src/multimedia/CMakeLists.txt
    sed -i '/Q_INIT_RESOURCE(shaders)/d' src/multimedia/video/qvideoframeformat.cpp
    # MinGW's files have names in lower case.
    sed -i -E 's/ (Mf[a-z]*|Propsys) HINTS/ \L\1\E HINTS/' cmake/FindWMF.cmake
    sed -i -E 's/<(Wmcodecdsp|Mferror)\.h>/\L&/' src/multimedia/windows/*.cpp
    with_qt -DFEATURE_wmf=ON -DFEATURE_{ffmpeg,spatialaudio}=OFF
}

build_fftw() {
    configure --enable-{float,sse2,avx} --disable-{fortran,doc} --with-our-malloc
    make -j "$jobs" install
}
