#include "locate.h"

#include <dlfcn.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "failure.h"

namespace phasetrack {
namespace {

namespace fs = std::filesystem;

constexpr int oldest_java = 17;
constexpr char system_jvms[] = "/usr/lib/jvm";
constexpr char jvm_in_home[] = "lib/server/libjvm.so";
constexpr char shim_jar[] = "phasetrack-shim.jar";

std::string environment(const char* name) {
  const char* text = std::getenv(name);
  return text ? text : "";
}

bool is_file(const fs::path& path) {
  std::error_code unreadable;
  return fs::is_regular_file(path, unreadable);
}

fs::path resolved(const fs::path& path) {
  std::error_code missing;
  const fs::path real = fs::canonical(path, missing);
  return missing ? path : real;
}

// Java 8 calls itself 1.8. A home that does not say is given the benefit of the doubt.
bool too_old(const fs::path& home) {
  const std::string key = "JAVA_VERSION=\"";
  std::ifstream release(home / "release");
  for (std::string line; std::getline(release, line);) {
    if (line.rfind(key, 0) == 0) return std::atoi(line.c_str() + key.size()) < oldest_java;
  }
  return false;
}

bool usable(const fs::path& home) { return is_file(home / jvm_in_home) && !too_old(home); }

std::vector<fs::path> java_homes() {
  std::vector<fs::path> homes;
  if (const std::string home = environment("JAVA_HOME"); !home.empty()) homes.push_back(home);

  std::istringstream folders(environment("PATH"));
  for (std::string folder; std::getline(folders, folder, ':');) {
    const fs::path java = fs::path(folder) / "java";
    if (java.is_absolute() && is_file(java)) {
      homes.push_back(resolved(java).parent_path().parent_path());
    }
  }

  // In name order, Debian's default-java comes before the versions.
  std::error_code missing;
  std::vector<fs::path> installed(fs::directory_iterator(system_jvms, missing), {});
  std::sort(installed.begin(), installed.end());
  homes.insert(homes.end(), installed.begin(), installed.end());
  return homes;
}

// Resolved as the library loads, since the loader's path may be relative to a folder since left.
const fs::path this_library = library_holding(&oldest_java);

}  // namespace

fs::path library_holding(const void* address) {
  Dl_info info{};
  return dladdr(address, &info) && info.dli_fname ? resolved(info.dli_fname) : fs::path();
}

fs::path find_jvm() {
  if (const fs::path chosen = environment("PHASETRACK_JVM"); !chosen.empty()) {
    if (is_file(chosen)) return resolved(chosen);
    if (usable(chosen)) return resolved(chosen / jvm_in_home);
    throw no_java("PHASETRACK_JVM is '" + chosen.string() +
                  "', which is not Java 17 or later. Set it to a Java home or its libjvm.so, or "
                  "unset it.");
  }
  for (const fs::path& home : java_homes()) {
    if (usable(home)) return resolved(home / jvm_in_home);
  }
  throw no_java(
      "Found no Java 17 or later in JAVA_HOME, on PATH or in /usr/lib/jvm. Install one (apt "
      "install default-jre-headless), or set PHASETRACK_JVM to its home.");
}

fs::path find_shim_jar() {
  if (const fs::path chosen = environment("PHASETRACK_JARS"); !chosen.empty()) {
    if (is_file(chosen / shim_jar)) return resolved(chosen) / shim_jar;
    throw no_java("PHASETRACK_JARS is '" + chosen.string() + "', which has no " + shim_jar +
                  ". Set it to the folder of phasetrack's jars, or unset it.");
  }
  // The library is in PREFIX/lib, or in PREFIX/lib/ARCHITECTURE.
  const fs::path above = this_library.parent_path().parent_path();
  const fs::path jar = fs::path("share/phasetrack/java") / shim_jar;
  for (const fs::path& prefix : {above, above.parent_path()}) {
    if (is_file(prefix / jar)) return prefix / jar;
  }
  throw no_java("Found no " + jar.string() + " under " + above.string() + " or " +
                above.parent_path().string() +
                ". Install phasetrack again, or set PHASETRACK_JARS to the folder of its jars.");
}

// The name holds both sizes. Another JVM that was offered the archive would go without its own
// too, and one that is cut short crashes Java.
fs::path class_archive_of_size(std::uintmax_t bytes) {
  return find_shim_jar().replace_filename("classes-" + std::to_string(fs::file_size(find_jvm())) +
                                          "-" + std::to_string(bytes) + ".jsa");
}

fs::path find_class_archive() {
  std::error_code unreadable;
  for (const auto& file : fs::directory_iterator(find_shim_jar().parent_path(), unreadable)) {
    if (file.path().extension() == ".jsa" &&
        file.path() == class_archive_of_size(file.file_size(unreadable)))
      return file.path();
  }
  return {};
}

}  // namespace phasetrack
