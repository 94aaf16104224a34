/**
 * Serves trackers over ZeroMQ, in the wire format of GNU Radio's stock blocks. Start at {@link
 * org.phasetrack.bridge.Bridge}; docs/bridge.md gives the format and its limits. The services are
 * here, and their sockets in {@link org.phasetrack.bridge.wire}.
 *
 * <p>Internal: what is public here is for the {@code phasetrack} command, and may change in any
 * release.
 */
package org.phasetrack.bridge;
