#include "jvm.h"

#include <fcntl.h>
#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <mutex>

#include "failure.h"
#include "launch.h"
#include "locate.h"

namespace phasetrack {
namespace {

std::atomic<const jvm*> the_jvm{nullptr};
std::atomic<bool> forked{false};

void detach(void* from) {
  if (!forked) static_cast<JavaVM*>(from)->DetachCurrentThread();
}

// Left to JNA, a thread would be attached and detached on every call. A pthread key's destructor,
// unlike a thread_local's, does not run in exit(), where static objects may still free handles.
JNIEnv* attach(JavaVM* to) {
  static const pthread_key_t key = [] {
    pthread_key_t created;
    pthread_key_create(&created, detach);
    return created;
  }();
  void* env = nullptr;
  if (to->GetEnv(&env, JNI_VERSION_1_8) != JNI_OK) {
    if (to->AttachCurrentThreadAsDaemon(&env, nullptr) != JNI_OK) {
      throw no_java("This thread cannot enter Java. Give it a stack of 256 kB or more.");
    }
    pthread_setspecific(key, to);
  }
  return static_cast<JNIEnv*>(env);
}

// Java reads file names in the locale's encoding, which may be ASCII. The folder stays open.
std::string in_ascii(const std::filesystem::path& file) {
  const std::string& name = file.native();
  if (std::all_of(name.begin(), name.end(), [](unsigned char c) { return c < 0x80; })) return name;
  const int folder = open(file.parent_path().c_str(), O_PATH | O_CLOEXEC);
  return "/proc/self/fd/" + std::to_string(folder) + "/" + file.filename().string();
}

// The JNI calls that fetch the table. Each throws no_java if Java throws.
class shim_loader {
 public:
  shim_loader(JNIEnv* env, std::string jar) : d_env(env), d_jar(std::move(jar)) {
    d_env->PushLocalFrame(32);
  }
  ~shim_loader() { d_env->PopLocalFrame(nullptr); }

  // The loader has no parent but the platform's, so that a host's own copies of our libraries are
  // not mixed in. A class path could not hold a folder with a colon in its name either.
  jclass load() {
    const jclass file_type = type("java/io/File");
    const jobject file =
        checked(d_env->NewObject(file_type, method(file_type, "<init>", "(Ljava/lang/String;)V"),
                                 text(in_ascii(d_jar).c_str())));
    const jobject url = ask(ask(file, "toURI", "()Ljava/net/URI;"), "toURL", "()Ljava/net/URL;");
    const jobject urls = checked(d_env->NewObjectArray(1, type("java/net/URL"), url));
    const jobject platform = ask_class(type("java/lang/ClassLoader"), "getPlatformClassLoader",
                                       "()Ljava/lang/ClassLoader;");
    const jclass loader_type = type("java/net/URLClassLoader");
    const jobject loader = checked(d_env->NewObject(
        loader_type, method(loader_type, "<init>", "([Ljava/net/URL;Ljava/lang/ClassLoader;)V"),
        urls, platform));
    return static_cast<jclass>(ask(loader, "loadClass", "(Ljava/lang/String;)Ljava/lang/Class;",
                                   text("org.phasetrack.shim.FunctionTable")));
  }

  void read_table(jclass table, jlong* addresses, jsize count) {
    checked(d_env->NewGlobalRef(table));  // Keeps the class, and so its callbacks, loaded.
    const auto array = static_cast<jlongArray>(ask_class(table, "addresses", "()[J"));
    if (d_env->GetArrayLength(array) != count) fail("it belongs to another version");
    d_env->GetLongArrayRegion(array, 0, count, addresses);
  }

 private:
  jclass type(const char* name) { return checked(d_env->FindClass(name)); }
  jstring text(const char* chars) { return checked(d_env->NewStringUTF(chars)); }
  jmethodID method(jclass of, const char* name, const char* signature) {
    return checked(d_env->GetMethodID(of, name, signature));
  }
  template <typename... Arguments>
  jobject ask(jobject object, const char* name, const char* signature, Arguments... arguments) {
    const jmethodID id = method(d_env->GetObjectClass(object), name, signature);
    return checked(d_env->CallObjectMethod(object, id, arguments...));
  }
  jobject ask_class(jclass of, const char* name, const char* signature) {
    const jmethodID id = checked(d_env->GetStaticMethodID(of, name, signature));
    return checked(d_env->CallStaticObjectMethod(of, id));
  }

  template <typename Result>
  Result checked(Result result) {
    if (const jthrowable thrown = d_env->ExceptionOccurred()) {
      d_env->ExceptionClear();
      const auto words = static_cast<jstring>(ask(thrown, "toString", "()Ljava/lang/String;"));
      std::string cause(d_env->GetStringUTFLength(words), '\0');
      d_env->GetStringUTFRegion(words, 0, d_env->GetStringLength(words), cause.data());
      fail(cause);
    }
    return result;
  }

  [[noreturn]] void fail(const std::string& cause) {
    throw no_java("Cannot load " + d_jar + " and the jars beside it (" + cause +
                  "). They need Java 17 or later. Install phasetrack again.");
  }

  JNIEnv* const d_env;
  const std::string d_jar;
};

}  // namespace

jvm::jvm() : d_jvm(running_jvm()) {
  const std::filesystem::path jar = find_shim_jar();
  if (!d_jvm) d_jvm = launch_jvm(find_jvm());
  static const int watching_forks = pthread_atfork(nullptr, nullptr, [] { forked = true; });
  static_cast<void>(watching_forks);

  shim_loader loader(attach(d_jvm), jar);
  loader.read_table(loader.load(), d_table.data(), static_cast<jsize>(d_table.size()));
  d_files = "jvm: " + library_holding(d_jvm).string() + "\njars: " + jar.parent_path().string();
}

const jvm& jvm::instance() {
  if (forked) {
    throw no_java(
        "Java does not survive fork(). Fork before creating a tracker, or start a new program "
        "(in Python: multiprocessing.set_start_method('spawn')).");
  }
  if (!started()) {
    static std::mutex starting;
    const std::lock_guard lock(starting);
    if (!started()) the_jvm = new jvm;
  }
  return *the_jvm;
}

bool jvm::started() { return the_jvm != nullptr; }

int32_t jvm::call(operation function, const int64_t* words) const {
  attach(d_jvm);
  const auto entry = reinterpret_cast<int32_t (*)(int64_t)>(d_table[static_cast<size_t>(function)]);
  return entry(reinterpret_cast<int64_t>(words));
}

}  // namespace phasetrack
