package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

/** Several carriers at once. */
class CrowdTest {
  @Test
  void eachCarrierHasASlot() {
    Scene scene = new Scene(4000, 4, 1).carrier(45, t -> 700).carrier(35, t -> -900);
    Tracker tracker = new Tracker(Signals.settings("sample_rate=4000 carriers=3 decimation=400"));
    float[] frequency = new float[3 * 40];
    float[] carrier = new float[3 * 40];
    Outputs outputs = new Outputs().frequency(frequency).with(Output.CARRIER, carrier);
    tracker.process(scene.iq, 0, 16000, outputs, 0);
    double[] truth = {700, -900, 0};
    for (int slot = 0; slot < 3; slot++) {
      assertEquals(truth[slot], frequency[3 * 39 + slot], 0.5);
      assertEquals((slot + 1) % 3, carrier[3 * 39 + slot]);
      assertEquals((slot + 1) % 3, tracker.slots().get(slot).carrier());
    }
  }
}
