// A build step: saves the classes that a tracker loads, parsed and verified, beside the jars.
// The archive only shortens the start, so a Java that cannot write one does not fail the build.
#include <dlfcn.h>
#include <jni.h>
#include <phasetrack.h>

#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <utility>

#include "c/locate.h"

int main() try {
  namespace fs = std::filesystem;
  fs::remove(phasetrack::find_class_archive());
  // The draft, and the log of any crash, go to the current folder, which is never installed.
  const std::string draft = "classes.draft";
  setenv("PHASETRACK_JAVA_OPTIONS", ("-Xlog:cds*=off -XX:ArchiveClassesAtExit=" + draft).c_str(),
         true);

  const char* const outputs[] = {"frequency", "phase", nullptr};
  for (const auto& [method, bandwidth] :
       {std::pair{"auto", "auto"}, {"auto", "1k"}, {"paper", "1k"}}) {
    const char* const settings[] = {"sample_rate", "1M",   "bandwidth", bandwidth,
                                    "method",      method, nullptr};
    phasetrack_handle tracker;
    if (phasetrack_new_tracker(settings, outputs, &tracker) < 0 ||
        phasetrack_warm_up(tracker) < 0) {
      throw std::runtime_error(phasetrack_error());
    }
  }

  JavaVM* jvm = nullptr;
  jsize count = 0;
  reinterpret_cast<decltype(&JNI_GetCreatedJavaVMs)>(dlsym(RTLD_DEFAULT, "JNI_GetCreatedJavaVMs"))(
      &jvm, 1, &count);
  jvm->DestroyJavaVM();
  fs::rename(draft, phasetrack::class_archive_of_size(fs::file_size(draft)));
} catch (const std::exception& failure) {
  std::fprintf(stderr, "Java's classes were not archived, so it will start more slowly. %s\n",
               failure.what());
}
