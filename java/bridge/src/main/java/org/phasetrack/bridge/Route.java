package org.phasetrack.bridge;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.phasetrack.bridge.wire.Address;
import org.phasetrack.bridge.wire.Wire;
import org.phasetrack.core.Output;
import org.phasetrack.core.Settings;
import org.phasetrack.stream.Message;
import org.phasetrack.stream.Reading;

/**
 * One channel of a {@link Bridge}: where its samples come from, and where its results go.
 *
 * @param name starts each line that the channel logs; may be empty
 * @param commands where a SUB socket reads command messages
 * @param messages where a PUB socket sends each port's messages
 * @param reader what takes the readings on the multiples of an interval
 */
public record Route(
    String name,
    Settings settings,
    Address input,
    Wire inputWire,
    Map<Output, Address> outputs,
    Wire outputWire,
    Optional<Address> commands,
    Map<Message.Port, Address> messages,
    Optional<Reader> reader) {
  /** Takes a channel's readings, on that channel's thread. */
  public record Reader(Duration interval, Consumer<Reading> taker) {}

  List<Output> outputList() {
    return outputs.keySet().stream().sorted().toList();
  }
}
