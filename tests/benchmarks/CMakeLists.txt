# Each is a plain program that prints its table. CTest runs none of them.
file(GLOB benchmarks CONFIGURE_DEPENDS *Benchmark.cpp)
foreach(file IN LISTS benchmarks)
    cmake_path(GET file STEM name)
    add_executable(${name} ${file})
    target_link_libraries(${name} PRIVATE test-support sonomorph-db)
    add_dependencies(${name} sonomorph-cli)
endforeach()
target_link_libraries(MapBenchmark PRIVATE sonomorph-ui)
