cmake_minimum_required(VERSION 3.20)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS pyproject.toml)
file(STRINGS pyproject.toml version_line REGEX "^version = ")
string(REGEX MATCH "([0-9]+\\.[0-9]+\\.[0-9]+)[.a-z0-9]*" version "${version_line}")
project(manyfront VERSION ${CMAKE_MATCH_1} LANGUAGES CXX)

option(MANYFRONT_PYTHON "Build the Python extension, as pip does" OFF)
option(MANYFRONT_BENCHMARKS "Build the C++ benchmarks; needs Google Benchmark" OFF)
option(MANYFRONT_EMULATE_512 "For tests: give the AVX2 path emulated vectors of 512 bits" OFF)
option(MANYFRONT_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(MANYFRONT_UNITY "Compile many files at once, which is quicker for a clean build" ON)
option(MANYFRONT_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# Most files take longer to parse their headers than to compile, so each target is one unit. Names
# in anonymous namespaces must therefore differ between files.
set(CMAKE_UNITY_BUILD ${MANYFRONT_UNITY})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

include(cmake/CompileOptions.cmake)
include(cmake/Simd.cmake)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS cpp/src/*.cpp)
file(GLOB_RECURSE simd_sources CONFIGURE_DEPENDS cpp/src/*.simd.cpp)
list(REMOVE_ITEM sources ${simd_sources})

add_library(manyfront STATIC ${sources})
add_library(manyfront::manyfront ALIAS manyfront)
target_compile_features(manyfront PUBLIC cxx_std_20)
target_compile_definitions(manyfront PRIVATE MANYFRONT_VERSION="${version}")
target_include_directories(manyfront
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp/include> $<INSTALL_INTERFACE:include>
  PRIVATE cpp/src)
target_link_libraries(manyfront PUBLIC Threads::Threads)
manyfront_compile_options(manyfront)
if(MANYFRONT_SANITIZE)
  target_link_options(manyfront PUBLIC ${MANYFRONT_SANITIZERS})
endif()
manyfront_add_simd_sources(manyfront ${simd_sources})

if(MANYFRONT_PYTHON)
  find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
  find_package(pybind11 CONFIG REQUIRED)
  file(GLOB bindings CONFIGURE_DEPENDS cpp/bindings/*.cpp)
  # No link-time optimisation: it could move code between instruction sets.
  pybind11_add_module(_core NO_EXTRAS ${bindings})
  target_link_libraries(_core PRIVATE manyfront)
  target_include_directories(_core PRIVATE cpp/src)
  manyfront_compile_options(_core)
  set_target_properties(_core PROPERTIES UNITY_BUILD ON)
  if(NOT MSVC)
    # The bindings are mostly pybind11's code, which is large and not worth more optimisation.
    target_compile_options(_core PRIVATE $<$<CONFIG:Release>:-O2>)
  endif()
  install(TARGETS _core DESTINATION manyfront)
else()
  include(cmake/Install.cmake)
endif()

if(MANYFRONT_BENCHMARKS)
  add_subdirectory(bench/cpp)
endif()
