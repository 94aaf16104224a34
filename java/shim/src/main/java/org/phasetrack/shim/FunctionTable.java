package org.phasetrack.shim;

import com.sun.jna.CallbackProxy;
import com.sun.jna.CallbackReference;
import com.sun.jna.Pointer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/**
 * One C function, {@code int32_t f(int64_t* words)}, for each {@link Operation}.
 *
 * <p>JNA boxes every argument of a callback through JNI, so each function takes just one: the
 * address of its {@link Arguments}. It returns its result plus one, or a {@link Failure}'s code.
 * That leaves 0, which JNA returns for a callback that throws, meaning neither.
 */
final class FunctionTable {
  /** JNA holds callbacks weakly. */
  private static final List<Entry> ENTRIES = new ArrayList<>();

  private static final ThreadLocal<Arguments> ARGUMENTS = new ThreadLocal<>();

  private FunctionTable() {}

  /** Returns the functions' addresses. Native code calls this through JNI, once. */
  static synchronized long[] addresses() throws ExecutionException, InterruptedException {
    // JNA and the tracker's classes take about as long as each other to load.
    FutureTask<Void> loading = new FutureTask<>(new FirstTracker(), null);
    new Thread(loading, "phasetrack-loading").start();
    Operation[] operations = Operation.values();
    long[] addresses = new long[operations.length];
    for (int i = 0; i < addresses.length; i++) {
      Entry entry = new Entry(operations[i]);
      ENTRIES.add(entry);
      addresses[i] = Pointer.nativeValue(CallbackReference.getFunctionPointer(entry));
    }
    loading.get();
    return addresses;
  }

  private static int call(Operation operation, long words) {
    Arguments arguments = ARGUMENTS.get();
    if (arguments == null) {
      arguments = new Arguments();
      ARGUMENTS.set(arguments);
    }
    arguments.open(words);
    try {
      return operation.run(arguments) + 1;
    } catch (RuntimeException | Error thrown) {
      Failure failure = Failure.of(thrown);
      arguments.reply(failure.words(thrown));
      return failure.code();
    }
  }

  /** Loads what any tracker needs, and so finds a damaged jar before the first call. */
  private static final class FirstTracker implements Runnable {
    @Override
    public void run() {
      TrackerStage.create(Map.of("sample_rate", "1", "timescale", "16"), List.of("frequency"));
    }
  }

  /** A {@link CallbackProxy} is called with no reflection. */
  private static final class Entry implements CallbackProxy {
    private final Operation operation;

    Entry(Operation operation) {
      this.operation = operation;
    }

    @Override
    public Object callback(Object[] arguments) {
      return call(operation, (Long) arguments[0]);
    }

    @Override
    public Class<?>[] getParameterTypes() {
      return new Class<?>[] {long.class};
    }

    @Override
    public Class<?> getReturnType() {
      return int.class;
    }
  }
}
