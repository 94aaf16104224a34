#include "launch.h"

#include <dlfcn.h>
#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <clocale>
#include <condition_variable>
#include <csignal>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <mutex>
#include <sstream>
#include <string>
#include <thread>
#include <vector>

#include "failure.h"
#include "locate.h"

namespace phasetrack {
namespace {

// A process gets one try at creating a JVM. Never destroyed: the JVM's hooks outlive exit().
struct attempt {
  std::mutex mutex;
  std::condition_variable ended;
  bool begun = false;
  bool done = false;
  JavaVM* jvm = nullptr;
  std::string printed;
};
attempt& only_attempt = *new attempt;

void finish(JavaVM* jvm) {
  const std::lock_guard lock(only_attempt.mutex);
  only_attempt.jvm = jvm;
  only_attempt.done = true;
  only_attempt.ended.notify_all();
}

bool starting() {
  const std::lock_guard lock(only_attempt.mutex);
  return !only_attempt.done;
}

// Keeps what the JVM says as it starts, for the error message. Later words go to standard error,
// since standard output may be the program's data.
jint JNICALL print_hook(FILE* stream, const char* format, va_list arguments) {
  if (stream != stdout && stream != stderr) return std::vfprintf(stream, format, arguments);
  if (!starting()) return std::vfprintf(stderr, format, arguments);
  char text[1024];
  const int length = std::vsnprintf(text, sizeof text, format, arguments);
  const std::lock_guard lock(only_attempt.mutex);
  only_attempt.printed += text;
  return length;
}

// A JVM that cannot start, as with a bad heap size, ends the process once this hook returns.
void JNICALL abort_hook() {
  if (!starting()) return;
  finish(nullptr);
  for (;;) pause();
}

void JNICALL exit_hook(jint) { abort_hook(); }

// Attaching the main thread cuts its stack to the size of a Java thread's, so make them equal.
std::string stack_option() {
  constexpr rlim_t least = 1 << 20, most = 256 << 20;
  rlimit limit{};
  getrlimit(RLIMIT_STACK, &limit);
  return "-Xss" + std::to_string(std::clamp(limit.rlim_cur, least, most) >> 10) + "k";
}

// The phasetrack command reads the same file.
void add_kernel_options(std::vector<std::string>& options) {
  const std::filesystem::path path = find_shim_jar().replace_filename("kernels.options");
  std::ifstream file(path);
  if (!file) throw no_java("Cannot read " + path.string() + ". Install phasetrack again.");
  for (std::string line; std::getline(file, line);) {
    if (!line.empty() && line[0] != '#') options.push_back(line);
  }
}

std::vector<std::string> jvm_options() {
  std::vector<std::string> options = {
      // Unset, the class path would be the current folder. Nobody can create this file. It must
      // be plainly missing: Java 25 opens anything else as a jar when it archives classes, and
      // crashes on /dev/null.
      "-Djava.class.path=/proc/self/none",
      "--enable-native-access=ALL-UNNAMED",
      "-Xrs",  // Ctrl-C stays with the program.
      "-XX:+UseSerialGC",
      "-Xms16m",
      "-Xmn8m",            // What little garbage there is goes round in these pages.
      "-Xmx1g",            // Only reserved. The slowest trackers take about 40 MB each.
      "-XX:-UsePerfData",  // Its file in /tmp would be left behind.
      stack_option(),
  };
  add_kernel_options(options);
  const std::filesystem::path class_archive = find_class_archive();
  // The option would read a colon as the start of a second name.
  if (class_archive.native().find(':') == std::string::npos &&
      !access(class_archive.c_str(), R_OK)) {
    options.push_back("-XX:SharedArchiveFile=" + class_archive.string());
    options.push_back("-Xlog:cds*=off");  // One that does not fit is only a slower start.
  }
  const char* more = std::getenv("PHASETRACK_JAVA_OPTIONS");
  std::istringstream words(more ? more : "");
  for (std::string word; words >> word;) options.push_back(word);
  return options;
}

void create(decltype(&JNI_CreateJavaVM) create_jvm, std::vector<std::string> texts) {
  std::vector<JavaVMOption> options = {
      {const_cast<char*>("vfprintf"), reinterpret_cast<void*>(print_hook)},
      {const_cast<char*>("abort"), reinterpret_cast<void*>(abort_hook)},
      {const_cast<char*>("exit"), reinterpret_cast<void*>(exit_hook)},
  };
  for (std::string& text : texts) options.push_back({text.data(), nullptr});
  JavaVMInitArgs arguments{JNI_VERSION_10, static_cast<jint>(options.size()), options.data(),
                           false};
  JavaVM* jvm = nullptr;
  void* env = nullptr;
  if (create_jvm(&jvm, &env, &arguments) != JNI_OK) return finish(nullptr);
  jvm->DetachCurrentThread();
  finish(jvm);
}

// The JVM sets the locale from the environment. It also stops a broken pipe, or a file that passes
// its size limit, from ending the program.
class host_state {
 public:
  host_state() : d_locale(std::setlocale(LC_ALL, nullptr)) {
    sigaction(SIGPIPE, nullptr, &d_pipe);
    sigaction(SIGXFSZ, nullptr, &d_file_size);
  }
  ~host_state() {
    std::setlocale(LC_ALL, d_locale.c_str());
    sigaction(SIGPIPE, &d_pipe, nullptr);
    sigaction(SIGXFSZ, &d_file_size, nullptr);
  }

 private:
  const std::string d_locale;
  struct sigaction d_pipe;
  struct sigaction d_file_size;
};

// Returns a real-time signal that the program neither handles nor waits for, or 0. Programs count
// theirs up from SIGRTMIN. Valgrind has SIGRTMAX, and Java's own I/O has SIGRTMAX - 2.
int spare_signal() {
  sigset_t blocked;
  pthread_sigmask(SIG_BLOCK, nullptr, &blocked);
  int unhandled = 0;
  for (int number = SIGRTMAX - 3; number >= SIGRTMIN; number--) {
    struct sigaction action;
    if (sigaction(number, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) continue;
    if (!sigismember(&blocked, number)) return number;
    // A thread that blocks every signal says nothing about which are in use.
    if (!unhandled) unhandled = number;
  }
  return unhandled;
}

// HotSpot takes a signal with which to suspend its threads: SIGUSR2, unless a variable names
// another as it starts. Giving SIGUSR2 back afterwards would let a profiler end the program.
class suspend_signal {
 public:
  suspend_signal() {
    const int number = std::getenv(variable) ? 0 : spare_signal();
    d_set = number && setenv(variable, std::to_string(number).c_str(), false) == 0;
  }
  ~suspend_signal() {
    if (d_set) unsetenv(variable);
  }

 private:
  static constexpr char variable[] = "_JAVA_SR_SIGNUM";
  bool d_set;
};

std::string on_one_line(const std::string& text) {
  std::istringstream lines(text);
  std::string joined;
  for (std::string line; std::getline(lines, line);) {
    if (!line.empty()) joined += (joined.empty() ? "" : "; ") + line;
  }
  return joined;
}

}  // namespace

JavaVM* running_jvm() {
  void* library = dlopen("libjvm.so", RTLD_LAZY | RTLD_NOLOAD);
  if (!library) return nullptr;
  {
    const std::lock_guard lock(only_attempt.mutex);
    if (only_attempt.begun) return nullptr;
  }
  const auto list =
      reinterpret_cast<decltype(&JNI_GetCreatedJavaVMs)>(dlsym(library, "JNI_GetCreatedJavaVMs"));
  JavaVM* jvm = nullptr;
  jsize count = 0;
  return list && list(&jvm, 1, &count) == JNI_OK && count > 0 ? jvm : nullptr;
}

JavaVM* launch_jvm(const std::filesystem::path& libjvm) {
  std::unique_lock lock(only_attempt.mutex);
  if (!only_attempt.begun) {
    void* library = dlopen(libjvm.c_str(), RTLD_NOW | RTLD_GLOBAL);
    void* entry = library ? dlsym(library, "JNI_CreateJavaVM") : nullptr;
    if (!entry) {
      throw no_java("Cannot load Java (" + std::string(dlerror()) +
                    "). Set PHASETRACK_JVM to the home of Java 17 or later.");
    }
    const host_state restored_after;
    const suspend_signal moved;
    // On a thread of its own, which abort_hook() may keep for ever.
    std::thread(create, reinterpret_cast<decltype(&JNI_CreateJavaVM)>(entry), jvm_options())
        .detach();
    only_attempt.begun = true;
    only_attempt.ended.wait(lock, [] { return only_attempt.done; });
    if (only_attempt.jvm) std::fputs(only_attempt.printed.c_str(), stderr);
  }
  if (only_attempt.jvm) return only_attempt.jvm;
  throw no_java("Java did not start (" + libjvm.string() + ": " +
                on_one_line(only_attempt.printed) +
                "). Check PHASETRACK_JAVA_OPTIONS and JAVA_TOOL_OPTIONS, then run the program "
                "again.");
}

}  // namespace phasetrack
