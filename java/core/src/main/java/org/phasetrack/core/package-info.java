/**
 * Filter design and the tracker. Start at {@link org.phasetrack.core.Tracker} and {@link
 * org.phasetrack.core.Settings}.
 *
 * <p>This package is phasetrack's stable Java API. Those under {@code internal} are not.
 */
package org.phasetrack.core;
