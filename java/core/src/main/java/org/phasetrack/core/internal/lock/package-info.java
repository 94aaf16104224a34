/**
 * Measures phase, feeds it to the filter, and judges whether the count of turns is sure. There is
 * an {@code Engine} for each method; start at {@code CarrierEngine}.
 *
 * <p>Internal: it may change in any release.
 */
package org.phasetrack.core.internal.lock;
