/**
 * Runs a design on phase. {@code ReferencedFilter} alone writes its own state, and hands its
 * results to a {@code TrackSink} as a read-only {@code Trajectory}.
 *
 * <p>Internal: it may change in any release.
 */
package org.phasetrack.core.internal.filter;
