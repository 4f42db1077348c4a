# Finds xsimd, and compiles each *.simd.cpp file once per instruction set.

find_package(xsimd 14 CONFIG QUIET)
if(xsimd_FOUND)
  set(MANYFRONT_XSIMD_DIR ${xsimd_INCLUDE_DIRS})
elseif(NOT MANYFRONT_XSIMD_DIR)
  find_package(Python QUIET COMPONENTS Interpreter)
  execute_process(
    COMMAND "${Python_EXECUTABLE}" -c
      "import importlib.util as u; print(u.find_spec('pythran').submodule_search_locations[0])"
    OUTPUT_VARIABLE pythran_dir OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  find_path(MANYFRONT_XSIMD_DIR xsimd/xsimd.hpp PATHS "${pythran_dir}" NO_DEFAULT_PATH
    NO_CMAKE_FIND_ROOT_PATH)
  if(NOT MANYFRONT_XSIMD_DIR)
    message(FATAL_ERROR "xsimd 14 was not found. Install it, or `pip install pythran` (its wheel "
      "holds the headers), or set MANYFRONT_XSIMD_DIR to the folder that holds xsimd/xsimd.hpp.")
  endif()
endif()

set(MANYFRONT_ISAS baseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64|amd64" AND NOT CMAKE_OSX_ARCHITECTURES MATCHES "arm64")
  list(APPEND MANYFRONT_ISAS avx2 avx512)
  if(MSVC)
    set(MANYFRONT_FLAGS_avx2 /arch:AVX2)
    set(MANYFRONT_FLAGS_avx512 /arch:AVX512)
  else()
    set(MANYFRONT_FLAGS_avx2 -mavx2 -mfma -mbmi -mbmi2 -mpopcnt)
    set(MANYFRONT_FLAGS_avx512 ${MANYFRONT_FLAGS_avx2}
      -mavx512f -mavx512cd -mavx512dq -mavx512bw -mavx512vl)
  endif()
  if(MANYFRONT_EMULATE_512)
    list(APPEND MANYFRONT_FLAGS_avx2 -DXSIMD_WITH_EMULATED=1 "-DXSIMD_DEFAULT_ARCH=emulated<512>")
  endif()
endif()

function(manyfront_add_simd_sources library)
  foreach(isa IN LISTS MANYFRONT_ISAS)
    set(objects ${library}_${isa})
    add_library(${objects} OBJECT ${ARGN})
    target_include_directories(${objects} PRIVATE cpp/include cpp/src)
    target_include_directories(${objects} SYSTEM PRIVATE ${MANYFRONT_XSIMD_DIR})
    target_compile_definitions(${objects} PRIVATE MANYFRONT_ISA=${isa})
    # Optimised in every build type: a shared helper that is not inlined would be emitted with
    # this instruction set, and the linker could hand that copy to an older CPU.
    target_compile_options(${objects} PRIVATE ${MANYFRONT_FLAGS_${isa}}
      $<$<NOT:$<OR:$<BOOL:${MSVC}>,$<CONFIG:Release>>>:-O2>)
    if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND isa STREQUAL "avx512")
      # GCC 12 warns about its own _mm512_undefined_* intrinsics (GCC bug 105593).
      target_compile_options(${objects} PRIVATE -Wno-uninitialized -Wno-maybe-uninitialized)
    endif()
    manyfront_compile_options(${objects})
    target_sources(${library} PRIVATE $<TARGET_OBJECTS:${objects}>)
    if("avx2" IN_LIST MANYFRONT_ISAS)
      target_compile_definitions(${objects} PRIVATE MANYFRONT_X86)
      target_compile_definitions(${library} PRIVATE MANYFRONT_X86)
    endif()
  endforeach()
endfunction()
