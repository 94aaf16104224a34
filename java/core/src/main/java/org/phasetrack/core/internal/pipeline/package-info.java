/**
 * Works out a {@code Plan} from the settings, and assembles the stages from it. Start at {@code
 * Pipeline}.
 *
 * <p>Internal: it may change in any release.
 */
package org.phasetrack.core.internal.pipeline;
