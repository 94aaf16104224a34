/**
 * Test signals and the Monte Carlo study. Start at {@link org.phasetrack.simulation.Study}.
 *
 * <p>Internal: what is public here is for the {@code phasetrack} command, and may change in any
 * release.
 */
package org.phasetrack.simulation;
