package org.phasetrack.bridge.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.phasetrack.stream.BadMessage;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;
import org.zeromq.ZMQException;
import zmq.Msg;
import zmq.poll.PollItem;

/** A socket that never blocks, bounds its memory, and recovers from any peer. One thread. */
public final class Link {
  /** In messages. Fewer cost speed, as the I/O thread stops and starts; more cost memory. */
  private static final int RECEIVE_QUEUE = 32;

  private static final int HANDSHAKE_MILLIS = 3000;
  private static final int REOPEN_MILLIS = 1000;
  private static final int KEEP_ALIVE_SECONDS = 5;
  private static final Pattern GREETING =
      Pattern.compile("\\x05READY.*?Socket-Type\\x00{3}.(X?[PS]UB|PU..|RE.|DEALER|ROUTER|PAIR)");

  private final ZMQ.Context context;
  private final SocketType type;
  private final String name;
  private final Consumer<ZMQ.Socket> options;
  private final int limit;
  private final Log log;
  private final AtomicInteger peerChanges = new AtomicInteger();
  private final AtomicInteger peers = new AtomicInteger();
  private volatile Address address;
  private ZMQ.Socket socket;
  private Frames frames;

  /** Set while a connecting socket has lost its peer and has not tried again. */
  private volatile Deadline retryDue;

  Link(
      ZMQ.Context context,
      SocketType type,
      String name,
      Address address,
      int limit,
      Consumer<ZMQ.Socket> options,
      Log log)
      throws IOException {
    this.context = context;
    this.type = type;
    this.name = name;
    this.address = address;
    this.limit = limit;
    this.options = options;
    this.log = log;
    address.exposure(name).ifPresent(log::say);
    open();
  }

  /** Returns the next message's frames, or none if none is waiting. */
  public List<byte[]> receive() throws BadMessage, IOException {
    List<byte[]> message = new ArrayList<>();
    long size = 0;
    for (Msg frame = socket.recvMsg(ZMQ.DONTWAIT);
        frame != null;
        frame = frame.hasMore() ? socket.recvMsg(ZMQ.DONTWAIT) : null) {
      size = frame instanceof Frames.Oversized big ? big.claimedSize : size + frame.size();
      if (size <= frames.limit()) {
        message.add(frame.data());
      }
    }
    frames.looked(size == 0 && message.isEmpty());
    long derailedBy = frames.derailedBy();
    if (derailedBy != 0 && (message.isEmpty() || size > frames.limit())) {
      reopen();
      throw frames.tooLarge(derailedBy);
    }
    if (size > frames.limit()) {
      throw frames.tooLarge(size);
    }
    if (message.isEmpty()) {
      keepTrying();
    }
    return message;
  }

  /** Sends an envelope, which may be empty, and a last frame. False: no room, or no such peer. */
  public boolean send(List<byte[]> envelope, Msg last) {
    for (byte[] frame : envelope) {
      if (!socket.base().send(new Msg(frame), ZMQ.DONTWAIT | ZMQ.SNDMORE)) {
        return false;
      }
    }
    return socket.base().send(last, ZMQ.DONTWAIT);
  }

  /** Connects anew if JeroMQ has given up, as it does when a peer breaks the protocol. */
  public void keepTrying() throws IOException {
    Deadline due = retryDue;
    if (due != null && due.passed()) {
      log.sayOnce("The peer of " + this + " broke ZeroMQ's protocol. Connecting again.");
      reopen();
    }
  }

  /** Returns a count that moves whenever a peer comes or goes. */
  int peerChanges() {
    return peerChanges.get();
  }

  /** Returns whether nothing can be queued here, as ZeroMQ drops a bound socket's lost peers. */
  public boolean isDeserted() {
    return address.binds() && peers.get() <= 0;
  }

  /** Returns the routing ids of a ROUTER's peers. */
  List<byte[]> routingIds() {
    return RouterPeers.of(socket.base());
  }

  public PollItem readable() {
    return new PollItem(socket.base(), ZMQ.Poller.POLLIN);
  }

  PollItem writable() {
    return new PollItem(socket.base(), ZMQ.Poller.POLLOUT);
  }

  /** Returns a line for the list of sockets, with the port that was chosen if any would do. */
  String describe() {
    return name
        + " "
        + roleName(type.name())
        + (address.binds() ? " bind " : " connect ")
        + address;
  }

  /** Closes the socket. Closing its context then waits this long at most for what is queued. */
  void close(int lingerMillis) {
    frames.close();
    socket.setLinger(lingerMillis);
    socket.close();
  }

  @Override
  public String toString() {
    return name + " at " + address;
  }

  private void open() throws IOException {
    socket = context.socket(type);
    try {
      configure();
      attach();
    } catch (IOException | RuntimeException e) {
      // A context waits for ever to end while one of its sockets is open.
      socket.close();
      throw e;
    }
  }

  private void configure() {
    Frames allocator = new Frames(limit);
    frames = allocator;
    socket.setLinger(0);
    socket.setRcvHWM(RECEIVE_QUEUE);
    socket.setMsgAllocator(allocator);
    socket.setHandshakeIvl(HANDSHAKE_MILLIS);
    socket.setIPv6(address.host().startsWith("["));
    // A host that loses power sends no FIN. ZeroMQ's heartbeats would misfire under back-pressure.
    socket.setTCPKeepAlive(1);
    socket.setTCPKeepAliveIdle(KEEP_ALIVE_SECONDS);
    socket.setTCPKeepAliveInterval(KEEP_ALIVE_SECONDS);
    socket.setTCPKeepAliveCount(3);
    socket.base().setEventHook(event -> onEvent(event.event, allocator), ZMQ.EVENT_ALL);
    options.accept(socket);
  }

  private void attach() throws IOException {
    try {
      if (address.binds()) {
        socket.bind(address.toString());
        String bound = socket.getLastEndpoint();
        int port = Integer.parseInt(bound.substring(bound.lastIndexOf(':') + 1));
        address = new Address(true, address.host(), port);
      } else {
        socket.connect(address.toString());
      }
    } catch (ZMQException | IllegalArgumentException e) {
      throw new IOException(explain(e), e);
    }
  }

  private String explain(RuntimeException failure) {
    if (!address.binds()) {
      return "Cannot connect " + this + ": the host is unknown.";
    }
    // JeroMQ reports every failure of bind() as EADDRINUSE, so ask the system itself.
    return "Cannot listen for " + this + ": " + address.whyNotBound().orElse(failure.getMessage());
  }

  private void reopen() throws IOException {
    frames.close();
    socket.base().setEventHook(null, 0);
    socket.close();
    retryDue = null;
    peers.set(0);
    peerChanges.incrementAndGet();
    // The old socket frees its port in the background.
    for (Deadline giveUp = Deadline.in(5 * REOPEN_MILLIS); ; ) {
      try {
        open();
        return;
      } catch (IOException e) {
        if (giveUp.passed()) {
          throw e;
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
      }
    }
  }

  /** Runs on JeroMQ's I/O thread. */
  private void onEvent(int event, Frames allocator) {
    switch (event) {
      case ZMQ.EVENT_DISCONNECTED -> {
        peers.decrementAndGet();
        peerChanges.incrementAndGet();
        retryDue = address.binds() ? null : Deadline.in(REOPEN_MILLIS);
        checkPeer(allocator.latest());
      }
      case ZMQ.EVENT_ACCEPTED, ZMQ.EVENT_CONNECTED -> {
        peers.incrementAndGet();
        peerChanges.incrementAndGet();
      }
      case ZMQ.EVENT_CONNECT_RETRIED, ZMQ.EVENT_CONNECT_DELAYED -> retryDue = null;
      default -> {}
    }
  }

  /** ZeroMQ hangs up on a socket of the wrong kind in silence. */
  private void checkPeer(Msg lastFrame) {
    if (!lastFrame.isCommand()) {
      return;
    }
    Matcher greeting = GREETING.matcher(new String(lastFrame.data(), ISO_8859_1));
    if (greeting.lookingAt() && !partners().contains(greeting.group(1))) {
      log.sayOnce(
          "The peer of "
              + this
              + " is a "
              + greeting.group(1)
              + " socket, which cannot talk to our "
              + roleName(type.name())
              + ". Check the address, and that --pattern matches the blocks.");
    }
  }

  private Set<String> partners() {
    return switch (type) {
      case PULL -> Set.of("PUSH");
      case PUSH -> Set.of("PULL");
      case SUB -> Set.of("PUB", "XPUB");
      case PUB -> Set.of("SUB", "XSUB");
      case DEALER -> Set.of("REP", "DEALER", "ROUTER");
      default -> Set.of("REQ", "DEALER", "ROUTER");
    };
  }

  private static String roleName(String type) {
    return type.replace("DEALER", "REQ").replace("ROUTER", "REP");
  }
}
