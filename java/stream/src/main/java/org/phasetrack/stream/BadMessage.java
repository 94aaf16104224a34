package org.phasetrack.stream;

/**
 * A peer's message that cannot be used. The words name the cause and, if there is one, the cure.
 */
public final class BadMessage extends Exception {
  private static final long serialVersionUID = 1L;

  public BadMessage(String words) {
    super(words, null, false, false);
  }
}
