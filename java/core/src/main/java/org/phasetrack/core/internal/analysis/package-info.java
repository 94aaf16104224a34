/**
 * Figures and exported coefficients for the design tool. It stands above the public API, and reads
 * a {@code Design} as a user would.
 *
 * <p>Internal: it may change in any release.
 */
package org.phasetrack.core.internal.analysis;
