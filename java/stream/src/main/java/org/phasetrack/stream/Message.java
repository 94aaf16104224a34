package org.phasetrack.stream;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** A message for one of a tracker's output ports. */
public final class Message {
  /** The ports. */
  public enum Port {
    STATUS,
    /** Retunes the radio, or whatever else is upstream and takes {@code freq}. */
    TUNE,
    /** Moves a Rotator or a Frequency Xlating FIR Filter that has the tracker's own input. */
    SHIFT;

    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** Reads a vector of their names. Any other name is passed over. */
    public static List<Port> parse(Pmt names) throws BadMessage {
      List<Port> ports = new ArrayList<>();
      for (Pmt name : names.items()) {
        Arrays.stream(values())
            .filter(port -> name.symbol().filter(port.key()::equals).isPresent())
            .forEach(ports::add);
      }
      return ports;
    }
  }

  private final Port port;
  private final byte[] value;

  Message(Port port, PmtWriter value) {
    this.port = port;
    this.value = value.toBytes();
  }

  public Port port() {
    return port;
  }

  /** Returns the serialised PMT. */
  public byte[] value() {
    return value;
  }

  /** Writes a pair of the port's name and the PMT. */
  public PmtWriter writePair(PmtWriter out) {
    return out.pair().symbol(port.key()).raw(value);
  }
}
