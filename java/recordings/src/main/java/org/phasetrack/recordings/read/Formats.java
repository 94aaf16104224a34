package org.phasetrack.recordings.read;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.phasetrack.core.SettingException;
import org.phasetrack.recordings.SampleType;

/** Tells which {@link Container} a recording is in: by its first bytes, else by its name. */
final class Formats {
  /** Opens a file, and sees to closing it. */
  @FunctionalInterface
  interface Opener {
    Source open(Path path) throws IOException;
  }

  private static final Pattern AUDIO =
      Pattern.compile("(?s)fLaC|OggS|ID3[\2-\4]|.{4}ftyp|FORM.{4}AIF|caff|\\.snd|riff\\.|wvpk");
  private static final Pattern PACKED =
      Pattern.compile("\37\213\10[\0-\37]|PK\3\4|\3757zXZ|\\(\265/\375|BZh\\d1AY|7z\274\257");
  private static final Set<String> AUDIO_EXTENSIONS = Set.of("mp3", "aac", "wma", "webm");

  private Formats() {}

  /** Opens a file, with the metadata or headers that lie beside it. */
  static Container open(Path path, ReadOptions options, Opener opener, Consumer<String> warnings)
      throws IOException {
    FileName name = new FileName(path);
    if (options.headerBytes != null || Files.isDirectory(path)) {
      return open(opener.open(path), name, options, warnings);
    }
    if (name.extension().equals(FileName.SIGMF_META)) {
      return SigmfFiles.openPair(path, null, options, opener, warnings);
    }
    String whole = String.valueOf(path.getFileName());
    if (!Files.exists(path)) {
      Path meta = SigmfFiles.beside(path, whole, FileName.SIGMF_META);
      if (meta != null) {
        return SigmfFiles.openPair(meta, null, options, opener, warnings);
      }
    } else if (name.extension().equals(FileName.SIGMF_DATA)) {
      Path meta = SigmfFiles.beside(path, name.stem(), FileName.SIGMF_META);
      if (meta != null) {
        return SigmfFiles.openPair(meta, path, options, opener, warnings);
      }
    }
    boolean isHeaders = name.extension().equals("hdr");
    Path headerFile = isHeaders ? path : SigmfFiles.beside(path, whole, "hdr");
    if (headerFile != null) {
      Source headers = opener.open(headerFile);
      if (FileMetaContainer.recognises(headers)) {
        Path data = isHeaders ? path.resolveSibling(name.stem()) : path;
        return new FileMetaContainer(headers, opener.open(data), options, warnings);
      }
    }
    return open(opener.open(path), name, options, warnings);
  }

  /** Opens a recording that is all in one source. */
  static Container open(
      Source source, FileName name, ReadOptions options, Consumer<String> warnings)
      throws IOException {
    if (!source.peek(1).hasRemaining()) {
      throw new IOException("The input is empty. Check the program that wrote it.");
    }
    if (options.headerBytes == null) {
      if (WavContainer.recognises(source)) {
        return new WavContainer(source, options, warnings);
      }
      if (FileMetaContainer.recognises(source)) {
        return new FileMetaContainer(source, source, options, warnings);
      }
      // With --format, a .sdriq whose header is unsound is read as raw samples.
      if (SdriqContainer.recognises(source)
          || (name.extension().equals("sdriq") && options.format == null)) {
        return new SdriqContainer(source, options);
      }
      if (Archive.recognises(source)) {
        return SigmfFiles.openArchive(source, options, warnings);
      }
      String head = source.peekText(16);
      if (AUDIO.matcher(head).lookingAt() || AUDIO_EXTENSIONS.contains(name.extension())) {
        throw needsDecoding("compressed audio, or audio in a container other than WAV");
      }
      if (PACKED.matcher(head).lookingAt()) {
        throw new IOException("The input is a compressed file. Unpack it, and name what it holds.");
      }
    }
    SampleType type =
        options.format != null ? options.format : name.type().orElseThrow(() -> unknown(name));
    return new RawContainer(source, type, options);
  }

  static IOException needsDecoding(String what) {
    return new IOException(
        "The input is "
            + what
            + ". Decode it on the way in: ffmpeg -i FILE -f wav - | phasetrack track - ...");
  }

  private static SettingException unknown(FileName name) {
    String extension = name.extension();
    if (SampleType.find("c" + extension).isPresent()) {
      return new SettingException(
          "The name does not say whether the samples are complex or real. Give --format"
              + (" c" + extension + " or r" + extension + "."));
    }
    String cause =
        switch (extension) {
          case "wav" -> "The file is named .wav, but has no WAV header.";
          case "sigmf" -> "The file is named .sigmf, but is not a tar archive.";
          case FileName.SIGMF_DATA -> "There is no .sigmf-meta file beside these samples.";
          default -> "Neither a header nor the name gives the format of the samples.";
        };
    return new SettingException(
        cause
            + " Give --format: cf32 (GNU Radio, gqrx), cu8 (rtl_sdr), cs8 (HackRF), cs16 or cf64.");
  }
}
