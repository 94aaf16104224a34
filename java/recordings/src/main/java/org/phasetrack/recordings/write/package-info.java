/**
 * Writes tracks and samples. Start at {@link org.phasetrack.recordings.write.TrackWriter} or {@link
 * org.phasetrack.recordings.write.SampleWriter}.
 *
 * <p>Internal: what is public here may change in any release.
 */
package org.phasetrack.recordings.write;
