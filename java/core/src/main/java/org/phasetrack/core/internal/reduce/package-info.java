/**
 * Takes a known frequency out of the input, and lowers its sample rate. Start at {@code FrontEnd}.
 *
 * <p>Internal: it may change in any release.
 */
package org.phasetrack.core.internal.reduce;
