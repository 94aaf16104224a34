/**
 * Reads recordings, and writes tracks and samples. Start at {@link
 * org.phasetrack.recordings.Recording}.
 *
 * <p>Internal: what is public here is for the {@code phasetrack} command, and may change in any
 * release.
 */
package org.phasetrack.recordings;
