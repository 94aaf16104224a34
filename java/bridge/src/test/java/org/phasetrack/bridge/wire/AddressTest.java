package org.phasetrack.bridge.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phasetrack.core.SettingException;

class AddressTest {
  @ParameterizedTest
  @CsvSource({
    "5555, true, tcp://127.0.0.1:5555, false",
    "0, true, tcp://127.0.0.1:*, false",
    "tcp://localhost:5555, true, tcp://127.0.0.1:5555, false",
    "tcp://[::1]:5555, true, tcp://[::1]:5555, false",
    "connect:5555, false, tcp://127.0.0.1:5555, false",
    "connect:tcp://192.0.2.1:5555, false, tcp://192.0.2.1:5555, false",
    "tcp://*:5555, true, tcp://*:5555, true",
    "bind:0.0.0.0:5555, true, tcp://0.0.0.0:5555, true"
  })
  void staysOnLoopbackUnlessTold(String text, boolean binds, String written, boolean exposed) {
    Address address = Address.parse("--phase-out", text, true);
    assertEquals(binds, address.binds());
    assertEquals(written, address.toString());
    assertEquals(exposed, address.exposure("phase").isPresent());
    address.exposure("phase").ifPresent(words -> assertTrue(words.contains("no authentication")));
  }

  @ParameterizedTest
  @CsvSource({
    "ipc:///tmp/radio, only imitates",
    "udp://127.0.0.1:5555, not an address",
    "tcp://127.0.0.1, not an address",
    "70000, ports end at 65535",
    "tcp://*:5555, put bind: in front"
  })
  void refusalNamesTheOptionAndTheCause(String text, String words) {
    String said =
        assertThrows(SettingException.class, () -> Address.parse("--input", text, false))
            .getMessage();
    assertTrue(said.startsWith("--input is") && said.contains(words), said);
  }
}
