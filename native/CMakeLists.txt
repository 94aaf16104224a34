# libphasetrack, the GNU Radio blocks on it, and their Python module.
find_package(Java 17 REQUIRED COMPONENTS Development)
find_package(Threads REQUIRED)
include("${PROJECT_SOURCE_DIR}/cmake/Bindings.cmake")
include(CMakePackageConfigHelpers)

# FindJNI would insist on AWT, which a headless JDK lacks. The JVM itself is found at run time.
get_filename_component(javac "${Java_JAVAC_EXECUTABLE}" REALPATH)
get_filename_component(jdk "${javac}/../.." ABSOLUTE)
find_path(JNI_INCLUDE_DIR jni.h HINTS "${jdk}/include" NO_CMAKE_FIND_ROOT_PATH REQUIRED)

set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
# GNU Radio's headers take far longer to compile than our code.
set(CMAKE_UNITY_BUILD ON)

# Makes a library, and the package of the same name that find_package() finds it by.
function(add_public_library name namespace)
  add_library(${name} SHARED ${ARGN})
  set_target_properties(${name} PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  target_include_directories(
    ${name} PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>" $<INSTALL_INTERFACE:include>)
  set(folder lib/cmake/${name})
  set(config "${PROJECT_BINARY_DIR}/${folder}/${name}Config")
  configure_file(Config.cmake.in "${config}.cmake" @ONLY)
  write_basic_package_version_file("${config}Version.cmake" COMPATIBILITY SameMajorVersion)
  export(TARGETS ${name} NAMESPACE ${namespace} FILE "${PROJECT_BINARY_DIR}/${folder}/Targets.cmake")
  install(TARGETS ${name} EXPORT ${name})
  install(EXPORT ${name} NAMESPACE ${namespace} FILE Targets.cmake DESTINATION ${folder})
  install(FILES "${config}.cmake" "${config}Version.cmake" DESTINATION ${folder})
endfunction()

file(GLOB c_api_sources CONFIGURE_DEPENDS c/*.cc)
add_public_library(phasetrack phasetrack:: ${c_api_sources})
target_include_directories(phasetrack SYSTEM PRIVATE "${JNI_INCLUDE_DIR}" "${JNI_INCLUDE_DIR}/linux")
# The JVM keeps pointers to our hooks, so the library must never be unloaded.
target_link_options(phasetrack PRIVATE LINKER:-z,nodelete)
target_link_options(phasetrack PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/c/exports.map")
target_link_libraries(phasetrack PRIVATE Threads::Threads ${CMAKE_DL_LIBS})

add_executable(archive_classes archive_classes.cc $<TARGET_OBJECTS:phasetrack>)
target_include_directories(archive_classes PRIVATE "$<TARGET_PROPERTY:phasetrack,INCLUDE_DIRECTORIES>")
target_link_libraries(archive_classes PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
add_custom_command(
  OUTPUT class_archive.stamp
  COMMAND "${CMAKE_COMMAND}" -E env --unset=PHASETRACK_JARS $<TARGET_FILE:archive_classes>
  COMMAND "${CMAKE_COMMAND}" -E touch class_archive.stamp
  DEPENDS archive_classes "${PROJECT_BINARY_DIR}/jars.stamp"
  COMMENT "Archiving Java's classes"
  VERBATIM)
add_custom_target(class_archive ALL DEPENDS class_archive.stamp)
add_dependencies(class_archive jars)

file(GLOB block_sources CONFIGURE_DEPENDS blocks/*.cc)
add_public_library(gnuradio-phasetrack gnuradio:: ${block_sources})
target_compile_features(gnuradio-phasetrack PUBLIC cxx_std_17)
target_link_libraries(gnuradio-phasetrack PUBLIC gnuradio::gnuradio-runtime PRIVATE phasetrack)
install(DIRECTORY include/ DESTINATION include)

set(package "${PROJECT_BINARY_DIR}/python/gnuradio/phasetrack")
set(installed_package "${GR_PYTHON_DIR}/gnuradio/phasetrack")
get_filename_component(absolute "${installed_package}" ABSOLUTE BASE_DIR "${CMAKE_INSTALL_PREFIX}")
file(RELATIVE_PATH libraries "${absolute}" "${CMAKE_INSTALL_PREFIX}/lib")
add_bindings(python/bindings.cc)
target_compile_options(phasetrack_python PRIVATE -O1)
target_link_libraries(phasetrack_python PRIVATE phasetrack)
set_target_properties(
  phasetrack_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY "${package}"
                               INSTALL_RPATH "$ORIGIN/${libraries}")
file(GLOB python_sources CONFIGURE_DEPENDS python/phasetrack/*.py)
foreach(source IN LISTS python_sources)
  get_filename_component(name "${source}" NAME)
  configure_file("${source}" "${package}/${name}" COPYONLY)
endforeach()
install(TARGETS phasetrack_python DESTINATION "${installed_package}")
install(FILES ${python_sources} DESTINATION "${installed_package}")

# Bindings that do not match GNU Radio's compile and link without complaint, so try the import.
if(NOT CMAKE_CROSSCOMPILING)
  set(check "${PROJECT_SOURCE_DIR}/cmake/check_import.py")
  add_custom_command(
    OUTPUT import.stamp
    COMMAND "${PYTHON_EXECUTABLE}" -B "${check}" "${PROJECT_BINARY_DIR}/python/gnuradio"
    COMMAND "${CMAKE_COMMAND}" -E touch import.stamp
    DEPENDS phasetrack_python "${check}" ${python_sources}
    COMMENT "Importing the Python module"
    VERBATIM)
  add_custom_target(check_import ALL DEPENDS import.stamp)
endif()

if(BUILD_TESTING)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_executable(c_api_test tests/c_api_test.c ${c_api_sources})
  target_include_directories(c_api_test PRIVATE "$<TARGET_PROPERTY:phasetrack,INCLUDE_DIRECTORIES>")
  target_compile_options(c_api_test PRIVATE ${sanitizers} -O0 -g1)
  target_link_libraries(c_api_test PRIVATE ${sanitizers} Threads::Threads ${CMAKE_DL_LIBS} m)
  add_test(NAME c_api COMMAND c_api_test)
  # The JVM needs SIGSEGV for itself, and is never destroyed. test_jvm.py looks for leaks.
  set_tests_properties(c_api PROPERTIES TIMEOUT 120 ENVIRONMENT ASAN_OPTIONS=handle_segv=0:detect_leaks=0)
endif()
