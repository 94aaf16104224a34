/**
 * Holds a whole recording so that it can be read many times, from many threads. Start at {@link
 * org.phasetrack.recordings.whole.WholeRecording}.
 *
 * <p>Internal: what is public here may change in any release.
 */
package org.phasetrack.recordings.whole;
