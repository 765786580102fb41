#!/usr/bin/env bash
# Build QGIS 3.44 on Qt 6 from Debian's sources, and install it in /usr. Run this inside a Debian 13
# of its own. It takes about two hours on two cores, and goes on where it was interrupted.
set -euo pipefail
qgis=qgis_3.44.16+dfsg.orig.tar.xz
qwt=qwt_6.3.0.orig.tar.bz2
work=/opt/qt6

[ "$(cat $work/installed.txt 2>/dev/null)" != $qgis ] || exit 0
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' | sed -n 1p)

unpack() {
    [ ! -d "$work/$1" ] || return 0
    mkdir -p "$work/$1.draft"
    /usr/lib/apt/apt-helper download-file "${mirror}pool/main/q/$1/$2" "/tmp/$2"
    tar --extract --file "/tmp/$2" --strip-components 1 --directory "$work/$1.draft"
    mv "$work/$1.draft" "$work/$1"
}
unpack qwt $qwt
unpack qgis $qgis

# Debian 13 has Qwt only for Qt 5.
if [ ! -e /etc/ld.so.conf.d/qwt.conf ]; then
    cd $work/qwt
    sed -i -E '/QWT_CONFIG +\+= Qwt(Designer|Examples|Playground|Tests|OpenGL)/d' qwtconfig.pri
    qmake6 -spec linux-clang QMAKE_CXXFLAGS_RELEASE=-O0 -recursive qwt.pro
    make --silent --jobs "$(nproc)" install
    echo /usr/local/qwt-6.3.0/lib >/etc/ld.so.conf.d/qwt.conf
    ldconfig
fi

# Without optimisation, and without the parts that the plugin never meets, it builds soonest.
sed -i -E '/add_subdirectory\((auth|plugins|wcs|wfs|arcgisrest|mssql|mdal)\)/d' \
    $work/qgis/src/{,providers/}CMakeLists.txt
sed -i 's/COMPILE_FLAGS "-O1"/COMPILE_FLAGS ""/' $work/qgis/src/core/CMakeLists.txt
cmake -S $work/qgis -B $work/build -G Ninja -DCMAKE_INSTALL_PREFIX=/usr \
    -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_LINKER_TYPE=LLD \
    -DCMAKE_BUILD_TYPE=Release -DCMAKE_{C,CXX}_FLAGS_RELEASE="-O0 -DNDEBUG -w" \
    -DBUILD_WITH_QT6=ON -DENABLE_UNITY_BUILDS=ON -DWITH_INTERNAL_SPATIALINDEX=ON \
    -DBINDINGS_GLOBAL_INSTALL=ON -DQWT_INCLUDE_DIR=/usr/local/qwt-6.3.0/include \
    -DQWT_LIBRARY=/usr/local/qwt-6.3.0/lib/libqwt.so -D{ENABLE_TESTS,PEDANTIC,USE_OPENCL}=OFF \
    -DWITH_{3D,PDAL,DRACO,GRASS7,GRASS8,QTWEBKIT,QTSERIALPORT,QSCIAPI,CRASH_HANDLER}=OFF
cmake --build $work/build --parallel "$(nproc)" --target install -- -k 0
ldconfig
echo $qgis >$work/installed.txt
