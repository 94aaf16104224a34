package org.phasetrack.simulation;

import org.phasetrack.core.Settings;

/** A tracker's settings, and what to call its curve. */
public record Filter(String name, Settings settings) {}
