/**
 * Filter design and the tracker. Start at {@link org.phasetrack.core.Tracker} and {@link
 * org.phasetrack.core.Settings}.
 *
 * <p>This is phasetrack's stable Java API, but for four classes that are public only for its other
 * modules and may change in any release: {@code Coefficients}, {@code FilterTraits}, {@code
 * Quantity} and {@code Spectrogram}.
 */
package org.phasetrack.core;
