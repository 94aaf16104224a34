package org.phasetrack.bridge;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.phasetrack.bridge.wire.Address;
import org.phasetrack.bridge.wire.Wire;
import org.phasetrack.core.Output;
import org.phasetrack.core.Settings;

/**
 * One channel of a {@link Bridge}: where its samples come from, and where its results go.
 *
 * @param name starts each line that the channel logs; may be empty
 * @param commands where a SUB socket reads command messages
 * @param status where a PUB socket sends status messages
 */
public record Route(
    String name,
    Settings settings,
    Address input,
    Wire inputWire,
    Map<Output, Address> outputs,
    Wire outputWire,
    Optional<Address> commands,
    Optional<Address> status) {
  List<Output> outputList() {
    return outputs.keySet().stream().sorted().toList();
  }
}
