build_lib_example(NAME fogtab-one-frequency SOURCE_FILES ../example.cc LIBRARIES_TO_LINK ${libfogtab})
build_lib_example(NAME fogtab-wideband SOURCE_FILES fogtab-wideband.cc LIBRARIES_TO_LINK ${libfogtab})
build_lib_example(NAME fogtab-3gpp SOURCE_FILES fogtab-3gpp.cc LIBRARIES_TO_LINK ${libfogtab})
