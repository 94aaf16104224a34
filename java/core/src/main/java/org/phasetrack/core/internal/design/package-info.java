/**
 * The paper's filter design: from a {@code FilterSpec} to an immutable {@code FilterDesign}.
 * Nothing here runs on samples.
 *
 * <p>Internal: it may change in any release.
 */
package org.phasetrack.core.internal.design;
