# Adds the target phasetrack_python with the macro that built GNU Radio's own bindings. A module
# sees GNU Radio's classes only if pybind11 was set up alike for both, and distributions patch that
# macro: conda-forge's clears the compiler's name from pybind11's ABI tag.
include(GrPybind)

function(add_bindings sources)
  # The macro expects GNU Radio's docstring tools in the project's folder. Our docstrings are in
  # the sources, so it gets a folder of empty stand-ins, and is told that their work is done.
  set(PROJECT_SOURCE_DIR "${CMAKE_CURRENT_BINARY_DIR}/no_docstrings")
  set(ENABLE_DOXYGEN OFF)
  file(MAKE_DIRECTORY "${PROJECT_SOURCE_DIR}/docs/doxygen")
  file(TOUCH "${PROJECT_SOURCE_DIR}/docs/doxygen/pydoc_macros.h"
       "${PROJECT_SOURCE_DIR}/docs/doxygen/update_pydoc.py" "${CMAKE_CURRENT_BINARY_DIR}/docstring_status")
  # Unless this is set, pybind11 adds link-time optimisation, which only slows the build.
  if(NOT DEFINED CMAKE_INTERPROCEDURAL_OPTIMIZATION)
    set(CMAKE_INTERPROCEDURAL_OPTIMIZATION OFF)
  endif()
  gr_pybind_make(phasetrack . gr::phasetrack "${sources}")
endfunction()
