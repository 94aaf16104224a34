package org.phasetrack.bridge;

import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.phasetrack.bridge.wire.Log;
import org.phasetrack.bridge.wire.Sockets;

/** Runs a {@link Session} on a thread of its own, so that one block never holds up another. */
final class Worker {
  /** Bytes of requests that may wait for their answers. */
  static final int MAX_BACKLOG = 4 << 20;

  /** About what the objects around a frame's bytes take. */
  private static final int OVERHEAD = 256;

  private final BlockingQueue<List<byte[]>> requests = new LinkedBlockingQueue<>();
  private final AtomicLong backlog = new AtomicLong();
  private volatile boolean closed;

  /** Starts the thread, which hands each reply to {@code replies}. */
  Worker(Session session, Consumer<List<byte[]>> replies) {
    Thread thread = new Thread(() -> run(session, replies), "bridge session");
    thread.setDaemon(true);
    thread.start();
  }

  /** Queues a request, or returns false if too many wait already. */
  boolean offer(List<byte[]> request) {
    return backlog.getAndAdd(size(request)) < MAX_BACKLOG && requests.add(request);
  }

  /** Drops what waits, and lets the thread end. */
  void close() {
    closed = true;
  }

  private void run(Session session, Consumer<List<byte[]>> replies) {
    try {
      while (!closed) {
        List<byte[]> request = requests.poll(Sockets.TICK_MILLIS, TimeUnit.MILLISECONDS);
        if (request != null) {
          List<byte[]> reply = session.answer(request);
          backlog.addAndGet(-size(request));
          replies.accept(reply);
        }
        session.tick();
      }
      session.close();
    } catch (InterruptedException | RuntimeException | OutOfMemoryError e) {
      replies.accept(Session.failure(Log.explain(e)));
    }
  }

  private static long size(List<byte[]> request) {
    long size = 0;
    for (byte[] frame : request) {
      size += frame.length + OVERHEAD;
    }
    return size;
  }
}
