package org.phasetrack.bridge.wire;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.phasetrack.core.internal.text.Quantity;
import org.phasetrack.stream.BadMessage;
import org.zeromq.ZMQ;
import zmq.Msg;

/** Reads samples from a stock stream sink, in any pattern. */
public final class Inlet {
  /** Lets a new connection finish its handshake, so that one request goes to it. */
  private static final int SETTLE_MILLIS = 200;

  private static final int MAX_KEY_LENGTH = 255;

  /** How long a stream's first message waits for the second, which shows the Vec Length. */
  private static final int HOLD_MILLIS = 1000;

  private final Wire wire;
  private final int requestSize;
  private final byte[] key;
  private final Link link;
  private final Log log;
  private final ItemTypeCheck itemType = new ItemTypeCheck();
  private final VectorLength vectors = new VectorLength();
  private final Deque<StreamMessage> arrived = new ArrayDeque<>();
  private Deadline holdEnds = Deadline.in(0);
  private boolean asking = true;
  private Deadline nextRequest = Deadline.in(0);
  private int peerChanges;

  /** Opens the socket. In REQ/REP, each request asks for {@code requestSize} items. */
  public Inlet(Sockets sockets, Address address, Wire wire, int requestSize) throws IOException {
    this.wire = wire;
    this.requestSize = requestSize;
    log = sockets.log();
    key = wire.key().getBytes(UTF_8);
    link = sockets.openInput(wire.pattern().reader, address, this::subscribe);
  }

  public Link link() {
    return link;
  }

  /** Returns the next message that has samples, indexed in samples, or null if none is ready. */
  public StreamMessage next() throws BadMessage, IOException {
    while (arrived.isEmpty() || isHeld()) {
      StreamMessage message = read();
      if (message == null) {
        return null;
      }
      itemType.check(message.samples()).ifPresent(log::say);
      vectors.take(message.index(), message.count());
      arrived.add(message);
      holdEnds = Deadline.in(HOLD_MILLIS);
    }
    StreamMessage first = arrived.remove();
    return first.inSamples(vectors.of(first.count()));
  }

  /** A message whose indices are all 0 means the same whatever the Vec Length, and never waits. */
  private boolean isHeld() {
    StreamMessage first = arrived.element();
    return arrived.size() == 1
        && asking
        && !vectors.isKnown()
        && !holdEnds.passed()
        && (first.index() != 0 || first.tags().stream().anyMatch(tag -> tag.index() != 0));
  }

  private StreamMessage read() throws BadMessage, IOException {
    for (List<byte[]> frames = receive(); !frames.isEmpty(); frames = receive()) {
      StreamMessage message = StreamMessage.parse(join(unwrap(frames)), wire.passTags());
      if (message.strayTags() > 0) {
        log.sayOnce("Dropped tags that sit on no sample of the message that they came in.");
      }
      if (message.count() > 0) {
        return message;
      }
    }
    return null;
  }

  /** Asks for no more samples, in the pattern that asks. */
  public void stopAsking() {
    asking = false;
  }

  private void subscribe(ZMQ.Socket socket) {
    if (wire.pattern() == Wire.Pattern.PUB_SUB) {
      socket.subscribe(key);
    }
  }

  private List<byte[]> receive() throws BadMessage, IOException {
    if (wire.pattern() != Wire.Pattern.REQ_REP) {
      return link.receive();
    }
    boolean answered = true;
    try {
      List<byte[]> frames = link.receive();
      answered = !frames.isEmpty();
      return frames;
    } finally {
      request(answered);
    }
  }

  /** Keeps one request out. One that was put to a peer that has gone is put again. */
  private void request(boolean answered) {
    int changes = link.peerChanges();
    if (answered || changes != peerChanges) {
      nextRequest = Deadline.in(answered ? 0 : SETTLE_MILLIS);
      peerChanges = changes;
    }
    if (asking && nextRequest != null && nextRequest.passed()) {
      byte[] count = ByteBuffer.allocate(4).order(LITTLE_ENDIAN).putInt(requestSize).array();
      if (link.send(List.of(new byte[0]), new Msg(count))) {
        nextRequest = null;
      }
    }
  }

  /** Returns the frames that hold data. */
  private List<byte[]> unwrap(List<byte[]> frames) throws BadMessage {
    if (wire.pattern() != Wire.Pattern.PUB_SUB) {
      return frames; // A reply's delimiter is empty, and so does no harm.
    }
    byte[] first = frames.get(0);
    if (key.length == 0) {
      if (frames.size() > 1 && looksLikeKey(first)) {
        throw new BadMessage("it starts with the key " + quote(first) + ". Give that as --key.");
      }
      return frames;
    }
    if (!Arrays.equals(first, key)) {
      // ZeroMQ matches by prefix, which would mix the stream "ch10" into "ch1".
      log.sayOnce("Ignoring messages whose key only starts with " + quote(key) + ".");
      return List.of();
    }
    return frames.subList(1, frames.size());
  }

  private static boolean looksLikeKey(byte[] frame) {
    return frame.length <= MAX_KEY_LENGTH && new String(frame, ISO_8859_1).matches("\\p{Print}+");
  }

  private static String quote(byte[] text) {
    return Quantity.quote(new String(text, UTF_8));
  }

  private static byte[] join(List<byte[]> frames) {
    int size = 0;
    for (byte[] frame : frames) {
      size += frame.length;
    }
    if (size > 0 && size == frames.get(frames.size() - 1).length) {
      return frames.get(frames.size() - 1);
    }
    ByteBuffer whole = ByteBuffer.allocate(size);
    frames.forEach(whole::put);
    return whole.array();
  }
}
