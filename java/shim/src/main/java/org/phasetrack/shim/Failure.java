package org.phasetrack.shim;

import org.phasetrack.core.SettingException;

/** The failures of {@code phasetrack.h}, with its codes. */
enum Failure {
  REFUSED(-1),
  BAD_HANDLE(-2),
  NO_JAVA(-3),
  FAILED(-4);

  private final int code;

  Failure(int code) {
    this.code = code;
  }

  /** A linkage error is tested first, since the missing class may be core's exception. */
  static Failure of(Throwable thrown) {
    if (thrown instanceof LinkageError) {
      return NO_JAVA;
    }
    if (thrown instanceof Handles.StaleException) {
      return BAD_HANDLE;
    }
    return thrown instanceof SettingException ? REFUSED : FAILED;
  }

  int code() {
    return code;
  }

  /** Returns the cause and the cure. Native code has its own words for a bad handle. */
  String words(Throwable thrown) {
    return switch (this) {
      case REFUSED -> thrown.getMessage();
      case BAD_HANDLE -> "";
      case NO_JAVA -> "A jar is missing or damaged (" + thrown + "). Install phasetrack again.";
      case FAILED ->
          thrown instanceof OutOfMemoryError
              ? "Java's heap of "
                  + (Runtime.getRuntime().maxMemory() >> 20)
                  + " MB is full. Raise it, as in PHASETRACK_JAVA_OPTIONS=-Xmx4g."
              : "A fault in phasetrack, which is worth reporting: " + thrown + origin(thrown);
    };
  }

  private static String origin(Throwable thrown) {
    StackTraceElement[] stack = thrown.getStackTrace();
    return stack.length == 0 ? "" : " at " + stack[0];
  }
}
