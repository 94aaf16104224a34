#pragma once

#include <jni.h>

#include <filesystem>

namespace phasetrack {

/// Returns the JVM that the process already has, or null.
JavaVM* running_jvm();

/// Creates the process's one JVM, or throws no_java. The calling thread is not attached to it.
JavaVM* launch_jvm(const std::filesystem::path& libjvm);

}  // namespace phasetrack
