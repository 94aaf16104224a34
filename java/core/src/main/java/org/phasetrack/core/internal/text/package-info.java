/**
 * Numbers as people type and read them.
 *
 * <p>Internal: it may change in any release.
 */
package org.phasetrack.core.internal.text;
