package org.phasetrack.core;

/** A refused setting. The message names the cause and the cure, and is fit to show to a user. */
public final class SettingException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** Creates a refusal with the words that the user will see. */
  public SettingException(String message) {
    super(message);
  }
}
