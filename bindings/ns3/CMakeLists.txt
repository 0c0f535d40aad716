# The fogtab module for ns-3. Install the C library with `make install` where pkg-config can find it,
# then copy this directory to contrib/fogtab.
find_package(PkgConfig REQUIRED)
pkg_check_modules(FOGTAB REQUIRED fogtab)
# Programs in scratch/ include the module's headers, which include fogtab.h.
configure_file(${FOGTAB_INCLUDEDIR}/fogtab.h ${CMAKE_OUTPUT_DIRECTORY}/include/fogtab.h COPYONLY)

build_lib(
  LIBNAME fogtab
  SOURCE_FILES fog-propagation-loss-model.cc fog-spectrum-propagation-loss-model.cc
  HEADER_FILES fog-propagation-loss-model.h fog-spectrum-propagation-loss-model.h
  LIBRARIES_TO_LINK ${libcore} ${libmobility} ${libpropagation} ${libspectrum} ${FOGTAB_LINK_LIBRARIES}
  TEST_SOURCES test/fogtab-test-suite.cc
)
