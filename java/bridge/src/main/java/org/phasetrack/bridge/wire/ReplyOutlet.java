package org.phasetrack.bridge.wire;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.phasetrack.stream.BadMessage;
import zmq.Msg;
import zmq.poll.PollItem;

/** An outlet that answers requests, each with no more items than were asked for. */
final class ReplyOutlet implements Outlet {
  /** Runs of items held, so that a reader of several outputs need not take them in step. */
  private static final int QUEUE = 16;

  private static final int MAX_REQUESTS = 8;
  private static final int SILENCE_MILLIS = 1000;
  private static final int SETTLE_MILLIS = 500;
  private static final HexFormat HEX = HexFormat.of();

  private final Wire wire;
  private final Link link;
  private final Log log;
  private final Deque<Items> queue = new ArrayDeque<>();

  /** Each peer's unanswered request, by its routing id. */
  private final Map<String, List<byte[]>> requests = new LinkedHashMap<>();

  /** The peers that have asked, or have been woken. */
  private final Set<String> known = new HashSet<>();

  /** The peers that were there at the last look. */
  private List<String> earlier = List.of();

  private Deadline wakeDue = Deadline.in(0);
  private Deadline answersDue = Deadline.in(0);

  ReplyOutlet(Sockets sockets, String name, Address address, Wire wire) throws IOException {
    this.wire = wire;
    log = sockets.log();
    link = sockets.open(wire.pattern().writer, name, address, s -> s.setRouterMandatory(true));
  }

  @Override
  public Link link() {
    return link;
  }

  @Override
  public void add(Items items) {
    queue.add(items.copy());
  }

  @Override
  public boolean pump() throws IOException {
    readRequests();
    wakeSilentPeers();
    for (Iterator<List<byte[]>> asked = requests.values().iterator();
        asked.hasNext() && !queue.isEmpty() && answersDue.passed(); ) {
      answer(asked.next());
      asked.remove();
    }
    return queue.size() < QUEUE;
  }

  @Override
  public boolean flush() throws IOException {
    pump();
    return queue.isEmpty();
  }

  @Override
  public Optional<PollItem> awaited() {
    return queue.isEmpty() ? Optional.empty() : Optional.of(link.readable());
  }

  private void readRequests() throws IOException {
    try {
      for (int room = MAX_REQUESTS - requests.size(); room > 0; room--) {
        List<byte[]> request = link.receive();
        if (request.isEmpty()) {
          return;
        }
        requests.put(HEX.formatHex(request.get(0)), request);
        known.add(HEX.formatHex(request.get(0)));
      }
    } catch (BadMessage e) {
      log.sayOnce("Dropped a request for " + link + ": " + e.getMessage());
    }
  }

  /**
   * A stock source never asks twice, so one whose request died with an earlier bridge would wait
   * for ever. An empty reply makes it ask again, and a source that has not asked discards it.
   *
   * <p>A first request may cross that reply, and the source then asks twice but would discard a
   * second answer. So answers wait until its later request has replaced the earlier.
   */
  private void wakeSilentPeers() {
    if (!wakeDue.passed()) {
      return;
    }
    wakeDue = Deadline.in(SILENCE_MILLIS);
    List<String> present = link.routingIds().stream().map(HEX::formatHex).toList();
    known.retainAll(present);
    requests.keySet().retainAll(present);
    for (String id : present) {
      if (earlier.contains(id) && known.add(id)) {
        link.send(
            List.of(HEX.parseHex(id), new byte[0]),
            new Msg(Items.none(0).toFrame(wire.passTags())));
        answersDue = Deadline.in(SETTLE_MILLIS);
      }
    }
    earlier = present;
  }

  /** A request that states no count gets the next run whole. Items wait if the asker has gone. */
  private void answer(List<byte[]> request) {
    byte[] body = request.get(request.size() - 1);
    Items items = queue.getFirst();
    int count = items.count();
    if (body.length >= Integer.BYTES) {
      long wanted = Integer.toUnsignedLong(ByteBuffer.wrap(body).order(LITTLE_ENDIAN).getInt());
      count = (int) Math.min(count, wanted);
    }
    Msg reply = new Msg(items.slice(0, count).toFrame(wire.passTags()));
    if (link.send(request.subList(0, request.size() - 1), reply)) {
      queue.removeFirst();
      if (count < items.count()) {
        queue.addFirst(items.slice(count, items.count()));
      }
    }
  }
}
