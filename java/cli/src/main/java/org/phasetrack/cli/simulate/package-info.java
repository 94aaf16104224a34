/**
 * {@code phasetrack simulate}: the options and reports of Monte Carlo studies, and the page of the
 * paper's tables and figures. {@link org.phasetrack.simulation} runs the studies.
 */
package org.phasetrack.cli.simulate;
