/**
 * Takes a known frequency out of the input, and lowers its sample rate. {@code FrontEnd} keeps a
 * fixed span, and {@code Reducer} follows a carrier.
 *
 * <p>Internal: it may change in any release.
 */
package org.phasetrack.core.internal.reduce;
