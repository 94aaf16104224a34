package org.phasetrack.bridge.wire;

import java.io.IOException;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;
import zmq.poll.PollItem;

/**
 * One service's sockets, with an I/O thread of their own so that services do not slow each other.
 */
public final class Sockets implements AutoCloseable {
  /** The longest that a service waits without looking at its timers, and at whether to stop. */
  public static final int TICK_MILLIS = 50;

  private static final int LINGER_MILLIS = 500;

  private final ZMQ.Context context = ZMQ.context(1);

  /** The input's I/O thread may wait for the tracker, while the outputs' must run on. */
  private final ZMQ.Context inputContext = ZMQ.context(1);

  private final Selector selector = Selector.open();
  private final List<Link> links = new ArrayList<>();
  private final Log log;

  /** What ended JeroMQ's I/O thread. Without this, the service would wait for ever. */
  private volatile Throwable failure;

  public Sockets(Log log) throws IOException {
    this.log = log;
    context.setUncaughtExceptionHandler((thread, cause) -> failure = cause);
    inputContext.setUncaughtExceptionHandler((thread, cause) -> failure = cause);
  }

  public Log log() {
    return log;
  }

  /**
   * Binds or connects a socket.
   *
   * @param name what it carries, for messages
   * @param options sets what this kind of socket needs
   */
  public Link open(SocketType type, String name, Address address, Consumer<ZMQ.Socket> options)
      throws IOException {
    Link link = new Link(context, type, name, address, Frames.SMALL_LIMIT, options, log);
    links.add(link);
    return link;
  }

  /** Binds or connects the socket that samples come in by. */
  Link openInput(SocketType type, Address address, Consumer<ZMQ.Socket> options)
      throws IOException {
    Link link = new Link(inputContext, type, "input", address, Frames.LARGE_LIMIT, options, log);
    links.add(link);
    return link;
  }

  /** Returns a line for each socket. */
  public List<String> describe() {
    return links.stream().map(link -> log.prefixed(link.describe())).toList();
  }

  /** Waits until an item is ready, or the time is up. */
  public void await(List<PollItem> items, int millis) throws IOException {
    if (failure != null) {
      throw new IOException(Log.explain(failure), failure);
    }
    zmq.ZMQ.poll(selector, items.toArray(PollItem[]::new), millis);
  }

  @Override
  public void close() throws IOException {
    selector.close();
    links.forEach(link -> link.close(LINGER_MILLIS));
    if (failure == null) {
      inputContext.term();
      context.term();
    }
  }
}
