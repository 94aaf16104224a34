package org.phasetrack.core;

import java.lang.reflect.InvocationTargetException;

/** Picks the kernels once, at start-up. Without C2 or wide vectors the Vector API is very slow. */
final class KernelChoice {
  private KernelChoice() {}

  static Kernels fastest() {
    if ("false".equals(System.getProperty("phasetrack.vector"))) {
      return new ScalarKernels("phasetrack.vector is false");
    }
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return new ScalarKernels("start Java with --add-modules jdk.incubator.vector");
    }
    String mode = System.getProperty("java.vm.info", "");
    if (!mode.contains("mixed mode")
        || mode.contains("emulated-client")
        || !System.getProperty("java.vm.name", "").contains("Server")) {
      return new ScalarKernels("this JVM is running without its C2 compiler");
    }
    try {
      return Class.forName("org.phasetrack.core.VectorKernels")
          .asSubclass(Kernels.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (InvocationTargetException refused) {
      return new ScalarKernels(refused.getCause().getMessage());
    } catch (ReflectiveOperationException | LinkageError unusable) {
      return new ScalarKernels("this JVM's Vector API does not fit: " + unusable);
    }
  }
}
