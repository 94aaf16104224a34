package org.phasetrack.recordings.read;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.text.Quantity;
import org.phasetrack.recordings.read.Archive.Member;

/** Pairs SigMF metadata with its dataset, in a folder or an archive, and never outside it. */
final class SigmfFiles {
  private static final int NAMES_SHOWN = 5;

  private SigmfFiles() {}

  /**
   * Opens the pair that a metadata file describes.
   *
   * @param named the dataset, if the user named that; else null
   */
  static Container openPair(
      Path meta, Path named, ReadOptions options, Formats.Opener opener, Consumer<String> warnings)
      throws IOException {
    SigmfMetadata metadata = new SigmfMetadata(opener.open(meta));
    Path data = named != null ? named : findDataset(meta, metadata);
    Source dataset = opener.open(data);
    if (dataset.isStream()) {
      throw new IOException("The dataset " + data + " is not a plain file. Copy it to one.");
    }
    return new SigmfContainer(metadata, dataset, false, options, warnings);
  }

  static Container openArchive(Source archive, ReadOptions options, Consumer<String> warnings)
      throws IOException {
    if (archive.isStream()) {
      throw new IOException("An archive cannot be read from a pipe. Name its file instead.");
    }
    Map<String, Member> members = Archive.list(archive);
    String metaName = choose(members, options.member);
    Member meta = members.get(metaName);
    SigmfMetadata metadata = new SigmfMetadata(archive.slice(meta.offset(), meta.size()));
    String dataset = datasetName(metadata);
    String wanted =
        dataset == null
            ? stem(metaName) + "." + FileName.SIGMF_DATA
            : metaName.substring(0, metaName.lastIndexOf('/') + 1) + dataset;
    Member data =
        members.getOrDefault(
            wanted,
            members.keySet().stream()
                .filter(wanted::equalsIgnoreCase)
                .findFirst()
                .map(members::get)
                .orElse(null));
    if (data == null) {
      refuseMetadataOnly(metadata);
      throw new IOException(
          "The archive has no plain file "
              + Quantity.quote(wanted)
              + " for the samples. It may be cut short: fetch it again.");
    }
    Source source = archive.slice(data.offset(), data.size());
    boolean cutShort = source.remaining() < data.size();
    return new SigmfContainer(metadata, source, cutShort, options, warnings);
  }

  /** Returns the file beside this one with an extension in either case, or null. */
  static Path beside(Path file, String stem, String extension) {
    String mixed = extension.replace("sigmf", "SigMF");
    for (String ending : List.of(extension, extension.toUpperCase(Locale.ROOT), mixed)) {
      Path sibling = file.resolveSibling(stem + "." + ending);
      if (Files.isRegularFile(sibling)) {
        return sibling;
      }
    }
    return null;
  }

  /** Returns {@code core:dataset}, or null if the dataset has the usual name. */
  private static String datasetName(SigmfMetadata metadata) throws IOException {
    String name = metadata.global().text("dataset");
    if (name != null && name.matches("(?s)\\.{0,2}|.*[/\\\\\\p{Cc}].*")) {
      throw outside(name);
    }
    return name;
  }

  /** Explains a missing dataset. SigMF says to ignore this field when the dataset is there. */
  private static void refuseMetadataOnly(SigmfMetadata metadata) throws IOException {
    if ("true".equals(metadata.global().text("metadata_only"))) {
      throw new IOException(
          "The SigMF metadata says core:metadata_only, and comes with no samples. Put its dataset"
              + " beside it.");
    }
  }

  private static Path findDataset(Path meta, SigmfMetadata metadata) throws IOException {
    String name = datasetName(metadata);
    String stem = new FileName(meta).stem();
    Path data;
    try {
      data = name == null ? beside(meta, stem, FileName.SIGMF_DATA) : meta.resolveSibling(name);
    } catch (InvalidPathException unspellable) {
      data = null;
    }
    if (data == null || !Files.isRegularFile(data)) {
      refuseMetadataOnly(metadata);
      throw new IOException(
          "The samples are missing: put "
              + Quantity.quote(name == null ? stem + "." + FileName.SIGMF_DATA : name)
              + " beside the SigMF metadata.");
    }
    Path folder = meta.toAbsolutePath().getParent().toRealPath();
    if (name != null && !data.toRealPath().startsWith(folder)) {
      throw outside(name);
    }
    return data;
  }

  private static IOException outside(String name) {
    return new IOException(
        "core:dataset is "
            + Quantity.quote(name)
            + ", which is not a file in the metadata's own folder. Move the dataset there, and give"
            + " its bare name.");
  }

  private static String choose(Map<String, Member> members, String wanted) throws IOException {
    // macOS adds a ._ file of attributes beside each real one.
    List<String> all =
        members.keySet().stream()
            .filter(name -> new FileName(name).extension().equals(FileName.SIGMF_META))
            .filter(name -> !("/" + name).contains("/._"))
            .toList();
    if (all.isEmpty()) {
      throw new IOException(
          "The archive has no .sigmf-meta file. If it is cut short, unpack it with tar xf, and give"
              + " --format and --sample-rate with the data file.");
    }
    List<String> matching =
        all.stream()
            .filter(name -> wanted == null || ("/" + stem(name)).endsWith("/" + wanted))
            .toList();
    if (matching.size() != 1) {
      throw new SettingException(
          "Choose one of the archive's recordings with --recording: "
              + all.stream()
                  .limit(NAMES_SHOWN)
                  .map(name -> Quantity.quote(stem(name)))
                  .collect(Collectors.joining(", "))
              + (all.size() > NAMES_SHOWN ? " and others." : "."));
    }
    return matching.get(0);
  }

  private static String stem(String name) {
    return new FileName(name).stem();
  }
}
