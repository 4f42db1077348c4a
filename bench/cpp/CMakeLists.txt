find_package(benchmark REQUIRED)

file(GLOB topics CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS topics)
  cmake_path(GET source STEM topic)
  add_executable(bench_${topic} ${source})
  target_link_libraries(bench_${topic} PRIVATE manyfront benchmark::benchmark_main)
  manyfront_compile_options(bench_${topic})
endforeach()
