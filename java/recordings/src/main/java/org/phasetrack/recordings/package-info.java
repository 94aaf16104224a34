/**
 * How samples are stored: what the packages {@code read} and {@code write} share.
 *
 * <p>Internal: what is public here is for those and the {@code phasetrack} command, and may change
 * in any release.
 */
package org.phasetrack.recordings;
