package org.phasetrack.bridge;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.phasetrack.bridge.wire.Address;
import org.phasetrack.bridge.wire.Log;
import org.phasetrack.bridge.wire.Sockets;
import org.phasetrack.core.SettingException;
import org.phasetrack.stream.WarmUp;

/** Serves independent trackers over ZeroMQ, each on a thread of its own. */
public final class Bridge {
  private final List<Sockets> sockets = new ArrayList<>();
  private final List<Service> services = new ArrayList<>();
  private volatile boolean stopping;

  /**
   * Opens every socket and warms the trackers up. Call {@link #run} next, which closes them.
   *
   * @param routes channels for stock blocks
   * @param serve where {@code tracker_zmq} blocks may ask for channels of their own
   * @param statusMillis between a channel's status lines; 0 for none
   * @param log takes lines for the operator, from any thread
   * @throws SettingException if a route's settings cannot give its outputs
   * @throws IOException if an address cannot be used
   */
  public Bridge(
      List<Route> routes, Optional<Address> serve, long statusMillis, Consumer<String> log)
      throws IOException {
    try {
      for (Route route : routes) {
        services.add(new Pump(newSockets(route.name(), log), route, statusMillis));
      }
      if (serve.isPresent()) {
        services.add(new BlockServer(newSockets("", log), serve.get(), statusMillis));
      }
    } catch (IOException | RuntimeException e) {
      for (Sockets opened : sockets) {
        opened.close();
      }
      throw e;
    }
    routes.forEach(route -> WarmUp.run(route.settings(), route.outputList()));
  }

  /** Returns a line for each socket: what it carries, its type, its role and its address. */
  public List<String> describe() {
    return sockets.stream().flatMap(each -> each.describe().stream()).toList();
  }

  /**
   * Serves until {@link #stop}, then flushes what was received and returns within five seconds.
   *
   * @param done another reason to stop, asked ten times a second
   * @throws IOException if a channel failed; the others have then been stopped
   */
  public void run(BooleanSupplier done) throws IOException {
    CompletableFuture<?>[] ends = new CompletableFuture<?>[services.size()];
    for (int i = 0; i < ends.length; i++) {
      Service service = services.get(i);
      Sockets own = sockets.get(i);
      ends[i] =
          CompletableFuture.runAsync(
              () -> serve(service, own), task -> new Thread(task, "bridge").start());
    }
    try {
      CompletableFuture<Void> all = CompletableFuture.allOf(ends);
      while (!stopping && !done.getAsBoolean()) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
      }
      stop();
      all.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof IOException failure) {
        throw failure;
      }
      throw new IOException(Log.explain(e.getCause()), e);
    }
  }

  /** Makes {@link #run} return. Any thread may call it. */
  public void stop() {
    stopping = true;
  }

  private Sockets newSockets(String name, Consumer<String> log) throws IOException {
    Sockets opened = new Sockets(new Log(name, log));
    sockets.add(opened);
    return opened;
  }

  private void serve(Service service, Sockets own) {
    try (own) {
      service.run(() -> stopping);
    } catch (IOException e) {
      throw new CompletionException(e);
    } finally {
      stop();
    }
  }
}
