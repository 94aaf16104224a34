cmake_minimum_required(VERSION 3.18)

# The version is kept in pom.xml.
file(STRINGS pom.xml version LIMIT_COUNT 1 REGEX "<version>")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(
  phasetrack
  VERSION ${version}
  DESCRIPTION "Tracks the instantaneous phase and frequency of a radio signal"
  LANGUAGES NONE)

option(ENABLE_NATIVE "Build the C library and the GNU Radio blocks; OFF leaves only Java" ON)
option(ENABLE_WERROR "Treat C and C++ warnings as errors" OFF)
option(BUILD_TESTING "Build the C and C++ tests" OFF)

# The build tree mirrors an install, and every part finds the others by relative path.
set(CMAKE_INSTALL_LIBDIR lib)
set(PHASETRACK_DATA_DIR share/phasetrack)

# An earlier install goes first, or its jars would stay on the class path.
install(CODE [[include("$ENV{DESTDIR}${CMAKE_INSTALL_PREFIX}/share/phasetrack/uninstall.cmake" OPTIONAL)]]
        COMPONENT unpackaged)

include(cmake/Java.cmake)

if(ENABLE_NATIVE)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Debug, Release or RelWithDebInfo" FORCE)
  endif()
  enable_language(C CXX)
  include(GNUInstallDirs)
  enable_testing()
  include(cmake/Native.cmake)
  add_subdirectory(grc)
  add_subdirectory(native)
  add_subdirectory(bench EXCLUDE_FROM_ALL)
endif()

set(ENV_ROOT "${PROJECT_BINARY_DIR}")
set(ENV_PYTHON_DIR python)
configure_file(cmake/env.sh.in env.sh @ONLY)

include(cmake/Install.cmake)
include(packaging/debian/Package.cmake)
