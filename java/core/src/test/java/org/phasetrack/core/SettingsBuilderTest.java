package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

/** Each typed method of the builder reaches the setting of its name. */
class SettingsBuilderTest {
  @Test
  void settingsOfAuto() {
    Settings settings =
        Settings.builder()
            .sampleRate(48000)
            .bandwidth(20)
            .degree(1)
            .noiseOrder(2)
            .basis(Basis.LAGUERRE)
            .poles(4)
            .delay(7)
            .exponent(3)
            .center(900)
            .span(2000)
            .maxRate(50)
            .beyondNyquist(true)
            .phaseFormat(PhaseFormat.CYCLES)
            .build();
    assertEquals(48000, settings.sampleRate());
    assertEquals(20, settings.bandwidth());
    assertEquals(1, settings.degree());
    assertEquals(2, settings.noiseOrder());
    assertEquals(Basis.LAGUERRE, settings.basis());
    assertEquals(4, settings.poles());
    assertEquals(7, Design.of(settings).delay());
    assertEquals(3, settings.exponent());
    assertEquals(900, settings.center());
    assertEquals(2000, settings.span());
    assertEquals(50, settings.maxRate());
    assertTrue(settings.beyondNyquist());
    assertEquals(PhaseFormat.CYCLES, settings.phaseFormat());
  }

  @Test
  void settingsOfOtherEngines() {
    Settings paper =
        Settings.builder().timescale(64).method(Method.PAPER).preDifferences(1).build();
    assertEquals(64, paper.timescale());
    assertEquals(Method.PAPER, paper.method());
    assertEquals(1, paper.preDifferences());
    Settings fsk = Settings.builder().timescale(64).modulation(Modulation.FSK).build();
    assertEquals(Modulation.FSK, fsk.modulation());
  }
}
