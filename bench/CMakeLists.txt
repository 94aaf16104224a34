# What run.py times. Built by `./run bench` only.
add_executable(soak soak.cc)
target_link_libraries(soak PRIVATE gnuradio-phasetrack gnuradio::gnuradio-blocks)

add_executable(time_work time_work.cc subjects.cc)
set_target_properties(time_work PROPERTIES UNITY_BUILD ON)
target_link_libraries(time_work PRIVATE gnuradio-phasetrack gnuradio::gnuradio-analog
                                        gnuradio::gnuradio-filter liquid)

add_custom_target(
  benchmarks
  COMMAND "${MAVEN}" -B -q -pl java/benchmarks -am package -Dmaven.test.skip=true
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  VERBATIM)
add_dependencies(benchmarks jars soak time_work)
