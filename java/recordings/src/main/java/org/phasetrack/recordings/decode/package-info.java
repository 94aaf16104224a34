/**
 * Formats whose samples only a library can unpack: FLAC, Ogg Vorbis and Digital RF. Each is a
 * {@link org.phasetrack.recordings.decode.Decoded}, and no library is used outside this package.
 *
 * <p>Internal: what is public here may change in any release.
 */
package org.phasetrack.recordings.decode;
