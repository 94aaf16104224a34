# Finds GNU Radio and its Python, and sets what all C and C++ targets share.
set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
set(CMAKE_INSTALL_RPATH "$ORIGIN")
# GNU Radio may be in a prefix that the loader does not search, as in a conda environment.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
add_compile_options(-Wall -Wextra $<$<BOOL:${ENABLE_WERROR}>:-Werror>)

# This also sets PYTHON_EXECUTABLE to the Python that GNU Radio was built for.
find_package(Gnuradio 3.10 QUIET COMPONENTS blocks analog fft filter)
if(NOT Gnuradio_FOUND)
  message(FATAL_ERROR "GNU Radio 3.10 was not found. Install gnuradio-dev, activate its conda "
                      "environment, or pass -DENABLE_NATIVE=OFF to build only the Java command.")
endif()

# Debian's Python searches lib/python3.N/dist-packages under both /usr and /usr/local.
execute_process(
  COMMAND "${PYTHON_EXECUTABLE}" -c [[
import os, site, sys
print("lib/python%d.%d/" % sys.version_info[:2] + os.path.basename(site.getsitepackages()[0]))]]
  OUTPUT_VARIABLE python_dir
  OUTPUT_STRIP_TRAILING_WHITESPACE)
set(GR_PYTHON_DIR "${python_dir}" CACHE STRING "Where Python packages go, under the prefix")
