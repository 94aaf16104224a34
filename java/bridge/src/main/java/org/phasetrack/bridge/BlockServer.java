package org.phasetrack.bridge;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.Pipe;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import org.phasetrack.bridge.wire.Address;
import org.phasetrack.bridge.wire.Link;
import org.phasetrack.bridge.wire.Log;
import org.phasetrack.bridge.wire.Sockets;
import org.phasetrack.stream.BadMessage;
import org.phasetrack.stream.Pmt;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;
import zmq.Msg;
import zmq.poll.PollItem;

/** Gives each {@code tracker_zmq} block that connects a {@link Session}, until it hangs up. */
final class BlockServer implements Service {
  private static final int MAX_BLOCKS = 16;
  private static final int REPLY_QUEUE = 32;

  /** What ZeroMQ is told to deliver in the name of a peer that has gone. */
  private static final byte[] GOODBYE = {Pmt.NIL};

  private record Reply(String peer, List<byte[]> frames) {}

  private final Sockets sockets;
  private final Log log;
  private final long statusMillis;
  private final Link link;
  private final Map<String, Worker> workers = new HashMap<>();
  private final Queue<Reply> replies = new ConcurrentLinkedQueue<>();
  private final Pipe bell = Pipe.open();
  private final ByteBuffer rings = ByteBuffer.allocate(1024);
  private long blocks;

  BlockServer(Sockets sockets, Address address, long statusMillis) throws IOException {
    this.sockets = sockets;
    this.statusMillis = statusMillis;
    log = sockets.log();
    link = sockets.open(SocketType.ROUTER, "serve", address, BlockServer::configure);
    bell.source().configureBlocking(false);
    bell.sink().configureBlocking(false);
  }

  @Override
  public void run(BooleanSupplier stopping) throws IOException {
    try {
      while (!stopping.getAsBoolean()) {
        for (Reply reply = replies.poll(); reply != null; reply = replies.poll()) {
          send(reply);
        }
        if (!receive()) {
          PollItem rung = new PollItem(bell.source(), ZMQ.Poller.POLLIN);
          sockets.await(List.of(link.readable(), rung), Sockets.TICK_MILLIS);
          bell.source().read(rings.clear());
        }
      }
    } finally {
      dismissAll();
      bell.sink().close();
      bell.source().close();
    }
  }

  private static void configure(ZMQ.Socket socket) {
    socket.setRouterMandatory(true);
    socket.setSndHWM(REPLY_QUEUE);
    socket.base().setSocketOpt(zmq.ZMQ.ZMQ_DISCONNECT_MSG, GOODBYE);
  }

  /** Passes on the next request, and returns whether there was one. */
  private boolean receive() throws IOException {
    try {
      List<byte[]> frames = link.receive();
      if (frames.size() > 1) {
        dispatch(HexFormat.of().formatHex(frames.get(0)), frames.subList(1, frames.size()));
      }
      return !frames.isEmpty();
    } catch (BadMessage e) {
      log.sayOnce("Dropped a request on " + link + ": " + e.getMessage());
      if (link.isDeserted()) {
        dismissAll();
      }
      return true;
    }
  }

  private void dispatch(String peer, List<byte[]> request) {
    if (Arrays.equals(request.get(0), GOODBYE)) {
      dismiss(peer);
    } else if (!workers.containsKey(peer) && workers.size() >= MAX_BLOCKS) {
      fail(peer, "The bridge serves " + MAX_BLOCKS + " blocks already. Start another bridge.");
    } else if (!workers.computeIfAbsent(peer, this::hire).offer(request)) {
      fail(peer, "Over " + Worker.MAX_BACKLOG + " bytes of requests wait. Read the replies first.");
    }
  }

  private Worker hire(String peer) {
    Session session = new Session(log.about("block " + ++blocks), statusMillis);
    return new Worker(session, frames -> post(new Reply(peer, frames)));
  }

  /** Runs on a worker's thread. */
  private void post(Reply reply) {
    replies.add(reply);
    try {
      bell.sink().write(ByteBuffer.allocate(1));
    } catch (ClosedChannelException e) {
      replies.clear(); // The server has stopped.
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void send(Reply reply) {
    List<byte[]> frames = new ArrayList<>(reply.frames());
    frames.add(0, HexFormat.of().parseHex(reply.peer()));
    Msg last = new Msg(frames.remove(frames.size() - 1));
    if (!link.send(frames, last)) {
      dismiss(reply.peer());
    }
  }

  private void fail(String peer, String words) {
    log.sayOnce("Turned a block away. " + words);
    dismiss(peer);
    send(new Reply(peer, Session.failure(words)));
  }

  private void dismiss(String peer) {
    Worker worker = workers.remove(peer);
    if (worker != null) {
      worker.close();
    }
  }

  private void dismissAll() {
    List.copyOf(workers.keySet()).forEach(this::dismiss);
  }
}
