/**
 * Follows one line's frequency through fades, keying and flips of phase, at whatever bandwidth
 * suits it, and says how surely. Start at {@code Follower}.
 *
 * <p>Internal: it may change in any release.
 */
package org.phasetrack.core.internal.follow;
