package org.phasetrack.recordings.read;

import java.nio.file.Path;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.phasetrack.core.internal.text.Utc;
import org.phasetrack.recordings.SampleType;

/** What recording programs say in a file's name. A name that says two things says nothing. */
public final class FileName {
  /** The extension of SigMF's metadata. */
  public static final String SIGMF_META = "sigmf-meta";

  /** The extension of SigMF's samples. */
  public static final String SIGMF_DATA = "sigmf-data";

  private static final Map<String, String> ALIASES =
      Map.ofEntries(
          Map.entry("fc32", "cf32"),
          Map.entry("cfile", "cf32"),
          Map.entry("complex", "cf32"),
          Map.entry("c64", "cf32"),
          Map.entry("fc64", "cf64"),
          Map.entry("sc16", "cs16"),
          Map.entry("complex32s", "cs16"),
          Map.entry("complex32u", "cu16"),
          Map.entry("sc8", "cs8"),
          Map.entry("complex16s", "cs8"),
          Map.entry("complex16u", "cu8"));

  private static final Pattern GQRX = Pattern.compile("gqrx_\\d{8}_\\d{6}_(\\d+)_(\\d+)_fc\\b.*");
  private static final Pattern KIWI = Pattern.compile("\\d{8}T\\d{6}Z_(\\d+)_.*");
  private static final Pattern URH =
      Pattern.compile(".*-(\\d+(?:_\\d+)?)([kKMG]?)Hz-(\\d+(?:_\\d+)?)([kKMG]?)Sps\\b.*");
  private static final Pattern SATDUMP = Pattern.compile("(?:.*_)?\\d+SPS_\\d+Hz(?![^-_ ]).*");

  /** osmocom_fft writes the tuning and the rate with printf's %e. */
  private static final Pattern OSMOCOM =
      Pattern.compile(".*-f(\\d\\.\\d+e[-+]\\d+)-s(\\d\\.\\d+e[-+]\\d+)(?![^-_ ]).*");

  /** A word such as 250k, 433.92M, 1M6, 7100kHz or 2Msps. */
  private static final Pattern WORD =
      Pattern.compile("(?<![^-_ ])(\\d+(?:\\.\\d+)?)([kKMG]?)(\\d*)((?i:hz|sps)?)(?![^-_ ])");

  /** In 2_4Msps, the underscore may be a decimal point. */
  private static final Pattern LOOSE_DIGITS = Pattern.compile("(.*[-_ ])?\\d{1,2}_");

  /**
   * The dates in names that are known to be in UTC: any with a Z, as SDR#, HDSDR and KiwiSDR write
   * them, and those of gqrx, SatDump and SatNOGS. Other programs write local time.
   */
  private static final List<Pattern> DATES =
      Stream.of(
              "(?:.*\\D)?(\\d{4})-?(\\d\\d)-?(\\d\\d)[T_](\\d\\d)[-_:]?(\\d\\d)[-_:]?(\\d\\d(?:\\.\\d{1,9})?)Z.*",
              "gqrx_(\\d{4})(\\d\\d)(\\d\\d)_(\\d\\d)(\\d\\d)(\\d\\d)_.*",
              "(\\d{4})-(\\d\\d)-(\\d\\d)_(\\d\\d)-(\\d\\d)-(\\d\\d)_\\d+SPS_.*",
              "satnogs_\\d+_(\\d{4})-(\\d\\d)-(\\d\\d)T(\\d\\d)-(\\d\\d)-(\\d\\d)")
          .map(Pattern::compile)
          .toList();

  private final String stem;
  private final String extension;
  private final Set<Double> rates = new HashSet<>();
  private final Set<Double> frequencies = new HashSet<>();

  /** Reads the last part of a path. */
  public FileName(Path path) {
    this(String.valueOf(path.getFileName()));
  }

  FileName(String name) {
    int dot = name.lastIndexOf('.');
    boolean bare = dot < 0 || name.substring(dot).matches("\\.\\d.*");
    stem = bare ? name : name.substring(0, dot);
    extension = bare ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
    Matcher gqrx = GQRX.matcher(stem);
    Matcher urh = URH.matcher(stem);
    Matcher kiwi = KIWI.matcher(stem);
    Matcher osmocom = OSMOCOM.matcher(stem);
    if (gqrx.matches()) {
      frequencies.add(number(gqrx.group(1), ""));
      rates.add(number(gqrx.group(2), ""));
    } else if (urh.matches()) {
      frequencies.add(number(urh.group(1), urh.group(2)));
      rates.add(number(urh.group(3), urh.group(4)));
    } else if (osmocom.matches()) {
      frequencies.add(Double.parseDouble(osmocom.group(1)));
      rates.add(Double.parseDouble(osmocom.group(2)));
    } else if (kiwi.matches() && extension.equals("wav")) {
      frequencies.add(number(kiwi.group(1), ""));
    } else {
      for (Matcher word = WORD.matcher(stem); word.find(); ) {
        readWord(word);
      }
    }
  }

  public String stem() {
    return stem;
  }

  /** Returns the extension in lower case, with no dot. */
  public String extension() {
    return extension;
  }

  /** Returns the type of raw samples that the name stands for. */
  public Optional<SampleType> type() {
    if (GQRX.matcher(stem).matches() && extension.equals("raw")) {
      return SampleType.find("cf32");
    }
    // SatDump's .s16 and .f32 are complex. Under any other name they may be real, as SoX's are.
    Optional<SampleType> satdump =
        SATDUMP.matcher(stem).matches() ? SampleType.find("c" + extension) : Optional.empty();
    return satdump.or(() -> SampleType.find(ALIASES.getOrDefault(extension, extension)));
  }

  /** Returns the sample rate in Hz, or NaN. */
  public double sampleRate() {
    return only(rates);
  }

  /** Returns the radio's tuning in Hz, or NaN. */
  double frequency() {
    return only(frequencies);
  }

  /** Returns the time at which the recording began, as a computer's clock had it. */
  Optional<Instant> startTime() {
    return DATES.stream()
        .map(form -> form.matcher(stem))
        .filter(Matcher::matches)
        .findFirst()
        .flatMap(date -> Utc.parse(date.replaceFirst("$1-$2-$3T$4:$5:$6")))
        .filter(time -> Utc.isDate((double) time.getEpochSecond()));
  }

  private void readWord(Matcher word) {
    String digits = word.group(1);
    String prefix = word.group(2);
    String unit = word.group(4).toLowerCase(Locale.ROOT);
    boolean whole = !digits.contains(".");
    if (!word.group(3).isEmpty()) {
      // rtl-wmbus writes a rate as 1M6. So is a frequency written, as 868M95, but it is larger.
      double value = whole ? number(digits + "." + word.group(3), prefix) : Double.NaN;
      (value < 25e6 && !unit.equals("hz") ? rates : frequencies).add(value);
    } else if (unit.equals("sps") || (unit.isEmpty() && prefix.equalsIgnoreCase("k"))) {
      boolean unclear =
          whole
              && prefix.equals("M")
              && LOOSE_DIGITS.matcher(stem.substring(0, word.start())).matches();
      rates.add(unclear ? Double.NaN : number(digits, prefix));
    } else if (!unit.isEmpty() || !prefix.isEmpty()) {
      frequencies.add(number(digits, prefix));
    }
  }

  private static double number(String digits, String prefix) {
    int power = prefix.isEmpty() ? 0 : 3 * (1 + "KMG".indexOf(prefix.toUpperCase(Locale.ROOT)));
    return Double.parseDouble(digits.replace('_', '.') + "e" + power);
  }

  private static double only(Set<Double> values) {
    double value = values.size() == 1 ? values.iterator().next() : Double.NaN;
    return value > 0 && Double.isFinite(value) ? value : Double.NaN;
  }
}
