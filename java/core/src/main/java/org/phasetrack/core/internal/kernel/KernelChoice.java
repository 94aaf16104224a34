package org.phasetrack.core.internal.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.lang.reflect.InvocationTargetException;

/**
 * Picks the kernels once, at start-up. Whatever the JIT cannot turn into vector instructions, the
 * Vector API does lane by lane on the heap, far more slowly than the scalar kernels would.
 */
final class KernelChoice {
  private static final String MODULE = "jdk.incubator.vector";

  private KernelChoice() {}

  static Kernels fastest() {
    if ("false".equals(System.getProperty("phasetrack.vector"))) {
      return new ScalarKernels("phasetrack.vector is false");
    }
    if (ModuleLayer.boot().findModule(MODULE).isEmpty() && !loadModule()) {
      return new ScalarKernels("start Java with --add-modules jdk.incubator.vector");
    }
    String mode = System.getProperty("java.vm.info", "");
    if (!mode.contains("mixed mode")
        || mode.contains("emulated-client")
        || !System.getProperty("java.vm.name", "").contains("Server")
        || stopsBeforeC2()) {
      return new ScalarKernels("this JVM is running without its C2 compiler");
    }
    if (option("UseFMA").equals("false")) {
      // Each fused multiply-add would then be worked out exactly, in BigDecimal.
      return new ScalarKernels("this processor or JVM has no fused multiply-add (FMA)");
    }
    if (option("EnableVectorSupport").equals("false")) {
      return new ScalarKernels("this JVM was started with -XX:-EnableVectorSupport");
    }
    try {
      return Class.forName("org.phasetrack.core.internal.kernel.VectorKernels")
          .asSubclass(Kernels.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (InvocationTargetException refused) {
      return new ScalarKernels(refused.getCause().getMessage());
    } catch (ReflectiveOperationException | LinkageError unusable) {
      return new ScalarKernels("this JVM's Vector API does not fit: " + unusable);
    }
  }

  /**
   * Java warns on the console of an incubating module that is named at its start, but not of one
   * that is loaded later, as its own tools load theirs. That needs the export in kernels.options.
   */
  private static boolean loadModule() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, MODULE);
      return true;
    } catch (ReflectiveOperationException | LinkageError closed) {
      return false;
    }
  }

  /** C2 is the fourth tier. Without tiers it is the only compiler, whatever the last tier is. */
  private static boolean stopsBeforeC2() {
    return option("TieredStopAtLevel").matches("[0-3]")
        && option("TieredCompilation").equals("true");
  }

  /** Returns the value of one of HotSpot's options, or "" if this JVM does not tell. */
  private static String option(String name) {
    try {
      HotSpotDiagnosticMXBean hotSpot =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return hotSpot == null ? "" : hotSpot.getVMOption(name).getValue();
    } catch (IllegalArgumentException | SecurityException | LinkageError unknown) {
      // The option is locked or unknown, or the runtime was linked without jdk.management.
      return "";
    }
  }
}
