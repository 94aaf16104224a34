/**
 * Reads recordings. Start at {@link org.phasetrack.recordings.read.Recording}. Each file format is
 * a {@code Container}, and {@code Formats} tells which one a file is in.
 *
 * <p>Internal: what is public here may change in any release.
 */
package org.phasetrack.recordings.read;
