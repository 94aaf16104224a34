#pragma once

#include <filesystem>

namespace phasetrack {

/// Returns the libjvm.so of Java 17 or later, or throws no_java.
std::filesystem::path find_jvm();

/// Returns the shim's jar, whose manifest names the others, or throws no_java.
std::filesystem::path find_shim_jar();

/// Returns the file of the loaded library that holds an address.
std::filesystem::path library_holding(const void* address);

}  // namespace phasetrack
