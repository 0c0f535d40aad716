# The module. Copy this folder to contrib/fogtab, once `make install` has put the C library where
# pkg-config finds it.
find_package(PkgConfig REQUIRED)
pkg_check_modules(FOGTAB REQUIRED fogtab)
# Programs in scratch/ include the module's headers, and so fogtab.h.
configure_file(${FOGTAB_INCLUDEDIR}/fogtab.h ${CMAKE_OUTPUT_DIRECTORY}/include/fogtab.h COPYONLY)

build_lib(
  LIBNAME fogtab
  SOURCE_FILES fog-propagation-loss-model.cc fog-spectrum-propagation-loss-model.cc
  HEADER_FILES fog-propagation-loss-model.h fog-spectrum-propagation-loss-model.h
  LIBRARIES_TO_LINK ${libcore} ${libmobility} ${libpropagation} ${libspectrum} ${FOGTAB_LINK_LIBRARIES}
  TEST_SOURCES test/fogtab-test-suite.cc
)
