# Installs the C++ library so that other projects can use find_package(manyfront).
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/manyfront)
install(TARGETS manyfront EXPORT manyfront-targets)
install(DIRECTORY cpp/include/manyfront TYPE INCLUDE)
install(EXPORT manyfront-targets NAMESPACE manyfront:: DESTINATION ${config_dir})
write_basic_package_version_file(manyfront-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/manyfront-config.cmake ${PROJECT_BINARY_DIR}/manyfront-config-version.cmake
  DESTINATION ${config_dir})
