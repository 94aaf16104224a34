/**
 * {@code phasetrack bridge}: turns options into routes, and runs them until it is stopped. The
 * services are in {@link org.phasetrack.bridge}.
 */
package org.phasetrack.cli.bridge;
