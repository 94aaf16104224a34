/**
 * Serves trackers over ZeroMQ, in the wire format of GNU Radio's stock blocks. Start at {@link
 * org.phasetrack.bridge.Bridge}; docs/bridge.md gives the format and its limits.
 */
package org.phasetrack.bridge;
