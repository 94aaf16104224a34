#pragma once

#include <cstdint>
#include <filesystem>

namespace phasetrack {

/// Returns the libjvm.so of Java 17 or later, or throws no_java.
std::filesystem::path find_jvm();

/// Returns the shim's jar, whose manifest names the others, or throws no_java.
std::filesystem::path find_shim_jar();

/// Returns the file of the loaded library that holds an address.
std::filesystem::path library_holding(const void* address);

/// Where the build leaves ready-parsed classes for find_jvm()'s Java.
std::filesystem::path class_archive_of_size(std::uintmax_t bytes);

/// Returns that archive, or an empty path if there is none that is whole.
std::filesystem::path find_class_archive();

}  // namespace phasetrack
