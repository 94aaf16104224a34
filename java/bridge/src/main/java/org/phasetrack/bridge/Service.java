package org.phasetrack.bridge;

import java.io.IOException;
import java.util.function.BooleanSupplier;

/** A part of a {@link Bridge} that runs on a thread of its own. */
@FunctionalInterface
interface Service {
  /** Serves until told to stop, and then returns within seconds. */
  void run(BooleanSupplier stopping) throws IOException;
}
