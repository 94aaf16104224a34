package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.filter.PhaseState;

/**
 * An immutable snapshot of a carrier's track, from which a loop with another filter carries on.
 *
 * @param amplitude the carrier's; 0 if it is not known
 * @param noise the noise power over the carrier's
 * @param density what that would be if the noise were everywhere as dense as at the carrier
 * @param averaged how many samples those three have been averaged over, and so how sure they are
 */
record TrackState(
    PhaseState phase, double amplitude, double noise, double density, double averaged) {}
