package org.phasetrack.recordings.decode;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.CompoundDataType.CompoundDataMember;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.phasetrack.recordings.SampleType;
import org.phasetrack.recordings.SampleType.Kind;
import org.phasetrack.recordings.decode.Decoded.Block;

/**
 * The samples of one Digital RF file. Anything unsound in it is an unchecked exception, as it is in
 * the library.
 *
 * @param blocks in order, with their indices counted from 1970, and with no tuning
 */
record RfFile(SampleType type, int channels, List<Block> blocks) {
  /** A receiver that clips may give the filler's value too, but not so often in a row. */
  private static final int LEAST_FILLER = 16;

  /** Takes whether the writer put a filler in place of lost samples. */
  static RfFile read(HdfFile file, boolean continuous) {
    Dataset data = file.getDatasetByPath("rf_data");
    int[] shape = data.getDimensions();
    require(shape.length == 1 || shape.length == 2);
    RfFile read =
        new RfFile(type(data.getDataType()), shape.length == 1 ? 1 : shape[1], new ArrayList<>());
    long[] index =
        Hdf5.numbers(file.getDatasetByPath("rf_data_index").getData())
            .mapToLong(Number::longValue)
            .toArray();
    require(read.channels > 0 && index.length % 2 == 0 && index[1] == 0);
    int row = 0;
    int entry = 0;
    for (ByteBuffer rows : pieces(data, read.frameBytes())) {
      while (rows.hasRemaining()) {
        long end = entry + 2 < index.length ? index[entry + 3] : shape[0];
        require(end > row && end <= shape[0]);
        int count = (int) Math.min(end - row, rows.remaining() / read.frameBytes());
        ByteBuffer bytes = rows.slice(rows.position(), count * read.frameBytes());
        read.add(index[entry] + row - index[entry + 1], bytes.order(read.type.order()), continuous);
        rows.position(rows.position() + bytes.limit());
        row += count;
        entry += row == end ? 2 : 0;
      }
    }
    return read;
  }

  int frameBytes() {
    return channels * type.bytes();
  }

  /** Takes whole rows chunk by chunk if it can, which needs much less memory than all at once. */
  private static List<ByteBuffer> pieces(Dataset data, int frameBytes) {
    int[] shape = data.getDimensions();
    if (!(data instanceof ChunkedDataset chunked)
        || (shape.length == 2 && chunked.getChunkDimensions()[1] != shape[1])) {
      return List.of(
          ((DatasetBase) data).getDataBuffer().slice(0, Math.multiplyExact(shape[0], frameBytes)));
    }
    List<ByteBuffer> pieces = new ArrayList<>();
    int each = chunked.getChunkDimensions()[0];
    require(each > 0);
    for (int row = 0; row < shape[0]; row = Math.addExact(row, each)) {
      byte[] chunk =
          chunked.getDecompressedChunk(shape.length == 1 ? new int[] {row} : new int[] {row, 0});
      require(chunk.length == (long) each * frameBytes);
      pieces.add(ByteBuffer.wrap(chunk, 0, Math.min(each, shape[0] - row) * frameBytes));
    }
    return pieces;
  }

  /** Adds rows, less any runs of filler. */
  private void add(long index, ByteBuffer bytes, boolean continuous) {
    int rows = bytes.limit() / frameBytes();
    int kept = 0;
    for (int row = 0; continuous && row < rows; row++) {
      int first = row;
      while (row < rows && isFiller(bytes, row)) {
        row++;
      }
      boolean atAnEnd = first == 0 || row == rows;
      if (row - first >= (type.kind() == Kind.FLOAT || atAnEnd ? 1 : LEAST_FILLER)) {
        keep(index, bytes, kept, first);
        kept = row;
      }
    }
    keep(index, bytes, kept, rows);
  }

  private void keep(long index, ByteBuffer bytes, int first, int end) {
    if (end > first) {
      ByteBuffer rows = bytes.slice(first * frameBytes(), (end - first) * frameBytes());
      blocks.add(new Block(index + first, rows, Double.NaN));
    }
  }

  /** The filler is NaN, or the lowest signed integer, in every value of a row. */
  private boolean isFiller(ByteBuffer bytes, int row) {
    int width = type.width();
    for (int at = row * frameBytes(); at < (row + 1) * frameBytes(); at += width) {
      boolean filler =
          switch (type.kind()) {
            case FLOAT -> Double.isNaN(width == 4 ? bytes.getFloat(at) : bytes.getDouble(at));
            case SIGNED -> code(bytes, at) == 1L << (8 * width - 1);
            case UNSIGNED, OFFSET -> false;
          };
      if (!filler) {
        return false;
      }
    }
    return true;
  }

  private long code(ByteBuffer bytes, int at) {
    long code = 0;
    for (int k = 0; k < type.width(); k++) {
      code |= (bytes.get(at + k) & 0xffL) << type.shift(k);
    }
    return code;
  }

  private static SampleType type(DataType stored) {
    if (!(stored instanceof CompoundDataType compound)) {
      return type(false, stored);
    }
    List<CompoundDataMember> members = compound.getMembers();
    require(members.stream().map(CompoundDataMember::getName).toList().equals(List.of("r", "i")));
    SampleType type = type(true, members.get(0).getDataType());
    require(type.equals(type(true, members.get(1).getDataType())));
    require(members.get(1).getOffset() == type.width() && stored.getSize() == type.bytes());
    return type;
  }

  private static SampleType type(boolean complex, DataType value) {
    int width = value.getSize();
    if (value instanceof FloatingPoint floating) {
      require(width == 4 || width == 8);
      return new SampleType(complex, Kind.FLOAT, width, floating.getByteOrder());
    }
    FixedPoint integer = (FixedPoint) value;
    require(width >= 1 && width <= 8);
    ByteOrder order = integer.getByteOrder();
    return new SampleType(complex, integer.isSigned() ? Kind.SIGNED : Kind.UNSIGNED, width, order);
  }

  private static void require(boolean sound) {
    if (!sound) {
      throw new IllegalArgumentException("This is not laid out as Digital RF is.");
    }
  }
}
