package org.phasetrack.bridge.wire;

import java.io.IOException;
import java.util.Optional;
import zmq.poll.PollItem;

/** Sends one output to a stock stream source. No method blocks. */
public interface Outlet {
  static Outlet open(Sockets sockets, String name, Address address, Wire wire) throws IOException {
    return wire.pattern() == Wire.Pattern.REQ_REP
        ? new ReplyOutlet(sockets, name, address, wire)
        : new StreamOutlet(sockets, name, address, wire);
  }

  Link link();

  /** Takes items, and copies them. Call it only after {@link #pump} has returned true. */
  void add(Items items);

  /** Sends what can be sent, and returns whether there is room for more. */
  boolean pump() throws IOException;

  /** Sends what can be sent, and returns whether every item has now left. */
  boolean flush() throws IOException;

  /** Returns what would let {@link #pump} do more, if it has anything to do. */
  Optional<PollItem> awaited();
}
