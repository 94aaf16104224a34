find_package(Java 17 REQUIRED COMPONENTS Runtime)
set(blocks "${PROJECT_BINARY_DIR}/share/gnuradio/grc/blocks")
add_custom_command(
  OUTPUT blocks.stamp
  COMMAND "${PYTHON_EXECUTABLE}" "${CMAKE_CURRENT_SOURCE_DIR}/generate.py" "${Java_JAVA_EXECUTABLE}"
          "${jar_dir}/phasetrack-core.jar" "${blocks}"
  COMMAND "${CMAKE_COMMAND}" -E touch blocks.stamp
  DEPENDS generate.py blocks.yml ListSettings.java jars "${PROJECT_BINARY_DIR}/jars.stamp"
  COMMENT "Writing the GRC blocks"
  VERBATIM)
add_custom_target(grc_blocks ALL DEPENDS blocks.stamp)
install(DIRECTORY "${blocks}" DESTINATION share/gnuradio/grc)
