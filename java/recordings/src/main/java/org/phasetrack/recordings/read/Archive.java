package org.phasetrack.recordings.read;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarConstants;

/** Finds the plain files in a tar. Nothing is unpacked and no link is followed. */
final class Archive {
  static final int MAX_ENTRIES = 10_000;
  private static final int MAX_HEADER_BYTES = 8192;
  private static final int RECORD = TarConstants.DEFAULT_RCDSIZE;

  /** Where a file lies in the archive. Its size is as stated, and may run past the end. */
  record Member(long offset, long size) {}

  private Archive() {}

  static boolean recognises(Source source) throws IOException {
    return source
        .peekText(RECORD)
        .startsWith(TarConstants.MAGIC_GNU.strip(), TarConstants.MAGIC_OFFSET);
  }

  /** Lists the files by name, as far as the archive is sound. */
  static Map<String, Member> list(Source archive) throws IOException {
    Map<String, Member> members = new LinkedHashMap<>();
    long offset = 0;
    for (int count = 0; count <= MAX_ENTRIES; count++) {
      // A reader for each header, since one reader would read through the samples between them.
      Source head = archive.slice(offset, MAX_HEADER_BYTES);
      TarArchiveEntry entry = readEntry(head);
      if (entry == null) {
        return members;
      }
      offset += head.position();
      boolean plain =
          entry.getLinkFlag() == TarConstants.LF_NORMAL
              || entry.getLinkFlag() == TarConstants.LF_OLDNORM;
      if (plain && !entry.isSparse()) {
        members.put(entry.getName(), new Member(offset, entry.getSize()));
      }
      offset += (Math.min(entry.getSize(), archive.remaining()) + RECORD - 1) / RECORD * RECORD;
    }
    throw new IOException(
        "The archive has more than the limit of "
            + MAX_ENTRIES
            + " entries. Unpack it with tar xf, and name the recording.");
  }

  private static TarArchiveEntry readEntry(Source head) {
    try {
      TarArchiveEntry entry =
          new TarArchiveInputStream(head.asInputStream(), "UTF-8").getNextEntry();
      return entry != null && entry.isCheckSumOK() ? entry : null;
    } catch (IOException | RuntimeException damaged) {
      return null;
    }
  }
}
