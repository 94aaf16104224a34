package org.phasetrack.stream.table;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.phasetrack.core.SettingException;

/** The lines of a text, in UTF-8 or UTF-16, with any line ends and of bounded length. */
public final class TextLines {
  /** No row of a table comes near this, and a file that is not text is refused by it at once. */
  private static final int LONGEST = 16_384;

  private final Reader reader;
  private final String name;
  private final long mostCharacters;
  private final char[] buffer = new char[8192];
  private final StringBuilder line = new StringBuilder();
  private int at;
  private int end;
  private boolean afterReturn;
  private long number;
  private long characters;

  public TextLines(InputStream stream, String name, long mostCharacters) throws IOException {
    PushbackInputStream bytes = new PushbackInputStream(stream, 2);
    byte[] start = bytes.readNBytes(2);
    bytes.unread(start);
    reader =
        new InputStreamReader(bytes, start.length < 2 ? StandardCharsets.UTF_8 : charset(start));
    this.name = name;
    this.mostCharacters = mostCharacters;
  }

  /** Returns the number of the latest line, from 1. */
  public long number() {
    return number;
  }

  /** Returns null at the end. */
  public String next() throws IOException {
    line.setLength(0);
    number++;
    while (at < end || fill()) {
      char c = buffer[at++];
      boolean second = afterReturn && c == '\n';
      afterReturn = c == '\r';
      if (second) {
        continue;
      }
      if (c == '\n' || c == '\r') {
        return line.toString();
      }
      if (c == 0 || line.length() == LONGEST) {
        throw new SettingException(
            name
                + " is not plain text. Check that it is the right file; from a spreadsheet, save it as CSV.");
      }
      // A byte order mark, a zero-width space and the end-of-file mark of DOS carry nothing.
      if (c != '\uFEFF' && c != '\u200B' && c != 0x1a) {
        line.append(c == '\u2212' ? '-' : c == '\u00A0' || c == '\u202F' ? ' ' : c);
      }
    }
    return line.isEmpty() ? null : line.toString();
  }

  private boolean fill() throws IOException {
    at = 0;
    end = Math.max(0, reader.read(buffer));
    characters += end;
    if (characters > mostCharacters) {
      throw new SettingException(
          name + " is over " + (mostCharacters >> 20) + " MB. Give a part of it, or fewer rows.");
    }
    return end > 0;
  }

  private static Charset charset(byte[] start) {
    if ((start[0] == (byte) 0xff && start[1] == (byte) 0xfe) || (start[0] != 0 && start[1] == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    boolean big =
        (start[0] == (byte) 0xfe && start[1] == (byte) 0xff) || (start[0] == 0 && start[1] != 0);
    return big ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
  }
}
