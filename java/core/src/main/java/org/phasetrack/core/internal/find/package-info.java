/**
 * Finds a carrier in a band. Start at {@code Search}.
 *
 * <p>Internal: it may change in any release.
 */
package org.phasetrack.core.internal.find;
