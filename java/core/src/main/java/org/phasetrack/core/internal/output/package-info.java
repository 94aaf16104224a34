/**
 * Turns the track into the user's units and arrays, at the input's rate. {@code Column} declares
 * each output.
 *
 * <p>Internal: it may change in any release.
 */
package org.phasetrack.core.internal.output;
