/** {@code phasetrack predict}: a Doppler table from a satellite's elements, by Orekit. */
package org.phasetrack.cli.predict;
