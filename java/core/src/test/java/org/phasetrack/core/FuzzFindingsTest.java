package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.phasetrack.core.internal.text.Quantity;

/** What {@link SettingsFuzz} has found. */
class FuzzFindingsTest {
  @Test
  void messagesHoldNoControlCharactersOfAnyKind() {
    assertEquals("'a????é'", Quantity.quote("a\u001b\u009b\u0085\u2028é"));
  }
}
