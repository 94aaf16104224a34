# The jars and the phasetrack command. Maven runs only when a Java source or a pom has changed.
find_program(MAVEN mvn REQUIRED)

file(GLOB modules CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/java/*")
list(FILTER modules EXCLUDE REGEX "/benchmarks$")
list(TRANSFORM modules APPEND /pom.xml OUTPUT_VARIABLE poms)
list(TRANSFORM modules APPEND /src/main/* OUTPUT_VARIABLE patterns)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
# This list changes when a source is deleted, which no time stamp shows.
file(CONFIGURE OUTPUT java-sources.txt CONTENT "${sources}")

set(jar_dir "${PROJECT_BINARY_DIR}/${PHASETRACK_DATA_DIR}/java")
add_custom_command(
  OUTPUT "${PROJECT_BINARY_DIR}/jars.stamp"
  COMMAND "${CMAKE_COMMAND}" -E rm -rf java/cli/target/lib java/shim/target/lib
  COMMAND "${MAVEN}" -B -q -pl java/cli,java/shim -am package -Dmaven.test.skip=true
  COMMAND "${CMAKE_COMMAND}" -E rm -rf "${jar_dir}"
  COMMAND "${CMAKE_COMMAND}" -E copy_directory java/cli/target/lib java/shim/target/lib "${jar_dir}"
  COMMAND "${CMAKE_COMMAND}" -E copy java/cli/target/phasetrack-cli.jar
          java/shim/target/phasetrack-shim.jar java/core/kernels.options "${jar_dir}"
  COMMAND "${CMAKE_COMMAND}" -E chdir "${jar_dir}" sh -c "sha256sum *.jar *.options > SHA256SUMS"
  COMMAND "${CMAKE_COMMAND}" -E touch "${PROJECT_BINARY_DIR}/jars.stamp"
  DEPENDS pom.xml java/core/kernels.options ${poms} ${sources} "${PROJECT_BINARY_DIR}/java-sources.txt"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  COMMENT "Building the jars with Maven"
  VERBATIM)
add_custom_target(jars ALL DEPENDS "${PROJECT_BINARY_DIR}/jars.stamp")
configure_file(bin/phasetrack bin/phasetrack COPYONLY)

install(DIRECTORY "${jar_dir}" DESTINATION ${PHASETRACK_DATA_DIR}
        FILES_MATCHING REGEX "\\.(jar|jsa|options)$" PATTERN SHA256SUMS)
install(PROGRAMS bin/phasetrack DESTINATION bin)
install(FILES cmake/completion.sh DESTINATION share/bash-completion/completions RENAME phasetrack)
