/**
 * {@code phasetrack stability}: the Allan family of deviations, as NIST SP 1065 defines them, and
 * the spectrum of phase noise.
 */
package org.phasetrack.cli.stability;
