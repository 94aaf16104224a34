/**
 * The bridge's sockets, and the wire format of GNU Radio's stock blocks. Samples come in by an
 * {@link org.phasetrack.bridge.wire.Inlet} and leave by an {@link
 * org.phasetrack.bridge.wire.Outlet}. Nothing here runs a tracker.
 *
 * <p>Internal: what is public here may change in any release.
 */
package org.phasetrack.bridge.wire;
