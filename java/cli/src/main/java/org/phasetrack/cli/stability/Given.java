package org.phasetrack.cli.stability;

import java.util.function.Consumer;
import org.phasetrack.cli.lines.Choice;

/**
 * What the user says of the input. A number is NaN, and anything else null, unless it was given.
 *
 * @param notes hears how the input was read
 */
record Given(
    Data data,
    double interval,
    double nominal,
    double tuning,
    double bandwidth,
    String column,
    Choice carriers,
    Consumer<String> notes,
    Consumer<String> warnings) {}
