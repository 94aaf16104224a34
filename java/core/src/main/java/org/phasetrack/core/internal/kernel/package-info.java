/**
 * The loops that touch every sample, in a plain and a vector form, and the buffers, polynomials and
 * transforms that go with them. It uses nothing else of ours.
 *
 * <p>Internal: it may change in any release.
 */
package org.phasetrack.core.internal.kernel;
