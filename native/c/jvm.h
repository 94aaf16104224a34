#pragma once

#include <jni.h>

#include <array>
#include <cstdint>
#include <string>

namespace phasetrack {

/// The functions of the table, in the order of Operation.java.
enum class operation {
  new_tracker,
  new_smoother,
  new_sweep,
  runtime,
  free,
  warm_up,
  process,
  next_event,
  set,
  get,
  reset,
  seed,
  gap,
  tag,
  tell,
  status,
  next_message,
  new_recorder,
  count
};

/// The process's JVM, with the shim's function table. It is never destroyed.
class jvm {
 public:
  /// Starts or joins the JVM on the first call. Throws no_java.
  static const jvm& instance();

  /// Whether instance() has ever returned.
  static bool started();

  /// Calls a function as FunctionTable.java describes. The thread stays attached until it ends.
  int32_t call(operation function, const int64_t* words) const;

  /// The lines of phasetrack_runtime() that say which files are in use.
  const std::string& files() const { return d_files; }

 private:
  jvm();

  JavaVM* d_jvm;
  std::array<jlong, static_cast<size_t>(operation::count)> d_table{};
  std::string d_files;
};

}  // namespace phasetrack
