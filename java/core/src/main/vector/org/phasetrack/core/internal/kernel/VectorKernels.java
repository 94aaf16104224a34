package org.phasetrack.core.internal.kernel;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.D2F;
import static jdk.incubator.vector.VectorOperators.F2D;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.XOR;
import static org.phasetrack.core.internal.kernel.Chunk.INDEX;
import static org.phasetrack.core.internal.kernel.Chunk.STEP;
import static org.phasetrack.core.internal.kernel.Trig.HALF_TURN;
import static org.phasetrack.core.internal.kernel.Trig.QUARTER_TURN;
import static org.phasetrack.core.internal.kernel.Trig.SIGN;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * The twin of each of the {@link ScalarKernels}, for any vector width.
 *
 * <p>No vector crosses a call of ours or is chosen by a branch, since the JIT may then allocate it.
 * Sums are written out because {@code reduceLanes} may add in another order once compiled. Masked
 * loads and float-to-integer casts are avoided because JDK 17 does not compile them.
 */
final class VectorKernels implements Kernels {
  private static final VectorSpecies<Double> D =
      DoubleVector.SPECIES_PREFERRED.length() > 8
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Integer> I = VectorSpecies.of(int.class, D.vectorShape());
  private static final VectorSpecies<Long> L = VectorSpecies.of(long.class, D.vectorShape());
  private static final VectorSpecies<Float> F = VectorSpecies.of(float.class, D.vectorShape());
  private static final VectorSpecies<Float> HALF =
      VectorSpecies.of(float.class, VectorShape.forBitSize(D.vectorBitSize() / 2));

  /** Two widths of float vector are in use. A store of either is compiled only if it is cast. */
  private static final Class<? extends FloatVector> FLOAT = FloatVector.zero(F).getClass();

  private static final Class<? extends FloatVector> HALF_FLOAT = FloatVector.zero(HALF).getClass();
  private static final VectorSpecies<Float> EIGHT = FloatVector.SPECIES_256;
  private static final Class<? extends FloatVector> EIGHT_FLOATS =
      FloatVector.zero(EIGHT).getClass();
  private static final VectorShuffle<Float> PARTNERS =
      VectorShuffle.fromValues(EIGHT, 1, 0, 3, 2, 5, 4, 7, 6);

  private static final int DOUBLES = D.length();
  private static final int FLOATS = F.length();
  private static final int LARGEST_BITS = Float.floatToRawIntBits(LARGEST);
  private static final VectorMask<Float> ODD;
  private static final VectorShuffle<Float> EVEN_THEN_ODD;
  private static final VectorShuffle<Float> ODD_THEN_EVEN;
  private static final VectorShuffle<Float> SWAP_1 = swap(1);
  private static final VectorShuffle<Float> SWAP_2 = swap(2);
  private static final VectorShuffle<Float> SWAP_4 = swap(4);

  static {
    boolean[] odd = new boolean[FLOATS];
    int[] order = new int[FLOATS];
    for (int lane = 0; lane < FLOATS; lane++) {
      odd[lane] = lane % 2 == 1;
      order[lane] = 2 * lane % FLOATS + lane / DOUBLES;
    }
    ODD = VectorMask.fromArray(F, odd, 0);
    EVEN_THEN_ODD = VectorShuffle.fromArray(F, order, 0);
    for (int lane = 0; lane < FLOATS; lane++) {
      order[lane] ^= 1;
    }
    ODD_THEN_EVEN = VectorShuffle.fromArray(F, order, 0);
  }

  VectorKernels() {
    if (DOUBLES < 4) {
      throw new UnsupportedOperationException("no 256-bit vectors");
    }
  }

  private static VectorShuffle<Float> swap(int distance) {
    int[] order = new int[FLOATS];
    for (int lane = 0; lane < FLOATS; lane++) {
      order[lane] = lane ^ distance;
    }
    return VectorShuffle.fromArray(F, order, 0);
  }

  @Override
  public String name() {
    return "vector (" + D.vectorBitSize() + "-bit)";
  }

  @Override
  public int rows() {
    return DOUBLES;
  }

  /** Column after column, each a vector high. */
  @Override
  public long[] pack(double[][] columns, int first, int order) {
    long[] bits = new long[(STEP + order) * DOUBLES];
    for (int k = 0; k < columns.length; k++) {
      for (int row = 0; row < DOUBLES && first + row < columns[k].length; row++) {
        bits[k * DOUBLES + row] = Double.doubleToLongBits(columns[k][first + row]);
      }
    }
    return bits;
  }

  @Override
  public void split(float[] iq, int offset, int count, float[] re, float[] im) {
    int j = 0;
    for (; j <= count - FLOATS; j += FLOATS) {
      IntVector a = FloatVector.fromArray(F, iq, 2 * (offset + j)).reinterpretAsInts();
      IntVector b = FloatVector.fromArray(F, iq, 2 * (offset + j) + FLOATS).reinterpretAsInts();
      a = a.and(a.and(~SIGN).sub(LARGEST_BITS + 1).lanewise(ASHR, 31));
      b = b.and(b.and(~SIGN).sub(LARGEST_BITS + 1).lanewise(ASHR, 31));
      FloatVector x = a.reinterpretAsFloats();
      FloatVector y = b.reinterpretAsFloats().rearrange(SWAP_1);
      FLOAT.cast(x.blend(y, ODD).rearrange(EVEN_THEN_ODD)).intoArray(re, j);
      FLOAT.cast(y.blend(x, ODD).rearrange(ODD_THEN_EVEN)).intoArray(im, j);
    }
    for (; j < count; j++) {
      re[j] = ScalarKernels.finite(iq[2 * (offset + j)]);
      im[j] = ScalarKernels.finite(iq[2 * (offset + j) + 1]);
    }
  }

  @Override
  public void angles(float[] re, float[] im, int from, int to, float gate, float[] out) {
    FloatVector f = FloatVector.zero(F);
    IntVector least = f.broadcast(gate).reinterpretAsInts();
    for (int j = from; j < to; j += FLOATS) {
      IntVector x = FloatVector.fromArray(F, re, j).reinterpretAsInts();
      IntVector y = FloatVector.fromArray(F, im, j).reinterpretAsInts();
      IntVector ax = x.and(~SIGN);
      IntVector ay = y.and(~SIGN);
      IntVector larger = ax.max(ay);
      IntVector steep = ax.sub(ay).lanewise(ASHR, 31);
      IntVector open = least.sub(larger).lanewise(ASHR, 31);
      IntVector smaller = ax.min(ay).or(x.lanewise(XOR, y).lanewise(XOR, steep).and(SIGN));
      IntVector axis = x.lanewise(ASHR, 31).or(steep).and(HALF_TURN);
      axis = axis.sub(steep.and(HALF_TURN - QUARTER_TURN)).or(y.and(SIGN)).and(open);
      FloatVector t = FLOAT.cast(smaller.and(open).reinterpretAsFloats());
      t = t.div(larger.max(1).reinterpretAsFloats());
      FloatVector s = t.mul(t);
      FloatVector s2 = s.mul(s);
      FloatVector a = s.fma(f.broadcast(Trig.A11), f.broadcast(Trig.A9));
      a = s2.fma(f.broadcast(Trig.A13), a);
      a = a.fma(s2, s.fma(f.broadcast(Trig.A7), f.broadcast(Trig.A5)));
      a = a.fma(s2, s.fma(f.broadcast(Trig.A3), f.broadcast(Trig.A1)));
      FLOAT.cast(a.fma(t, axis.reinterpretAsFloats())).intoArray(out, j);
    }
  }

  @Override
  public void rotate(
      float[] inRe,
      float[] inIm,
      int at,
      float[] turns,
      int from,
      int to,
      float gain,
      float limit,
      float[] outRe,
      float[] outIm) {
    FloatVector g = FloatVector.broadcast(F, gain);
    for (int j = from; j < to; j += FLOATS) {
      FloatVector t = FloatVector.fromArray(F, turns, j);
      FloatVector s = t.mul(t);
      FloatVector sin = s.fma(g.broadcast(Trig.S11), g.broadcast(Trig.S9));
      sin = sin.fma(s, g.broadcast(Trig.S7)).fma(s, g.broadcast(Trig.S5));
      sin = sin.fma(s, g.broadcast(Trig.S3)).fma(s, g.broadcast(Trig.S1)).mul(t);
      FloatVector cos = s.fma(g.broadcast(Trig.C12), g.broadcast(Trig.C10));
      cos = cos.fma(s, g.broadcast(Trig.C8)).fma(s, g.broadcast(Trig.C6));
      cos = cos.fma(s, g.broadcast(Trig.C4)).fma(s, g.broadcast(Trig.C2)).fma(s, g.broadcast(1f));
      FloatVector re = FloatVector.fromArray(F, inRe, at + j);
      FloatVector im = FloatVector.fromArray(F, inIm, at + j);
      FloatVector most = g.broadcast(limit).div(re.abs().add(im.abs()));
      FloatVector scale = most.reinterpretAsInts().min(g.reinterpretAsInts()).reinterpretAsFloats();
      FLOAT.cast(re.fma(cos, im.mul(sin)).mul(scale)).intoArray(outRe, j);
      FLOAT.cast(im.mul(cos).sub(re.mul(sin)).mul(scale)).intoArray(outIm, j);
    }
  }

  @Override
  public void residuals(float[] in, int at, double[] p, int from, int to, double[] out, int outAt) {
    DoubleVector c0 = DoubleVector.broadcast(D, p[0]);
    DoubleVector c1 = DoubleVector.broadcast(D, p[1]);
    DoubleVector c2 = DoubleVector.broadcast(D, p[2]);
    DoubleVector c3 = DoubleVector.broadcast(D, p[3]);
    DoubleVector c4 = DoubleVector.broadcast(D, p[4]);
    DoubleVector rounder = DoubleVector.broadcast(D, Turns.ROUNDER);
    for (int j = from; j < to; j += DOUBLES) {
      DoubleVector t = DoubleVector.fromArray(D, INDEX, j);
      DoubleVector x =
          (DoubleVector) FloatVector.fromArray(HALF, in, at + j).convertShape(F2D, D, 0);
      x = x.sub(c4.fma(t, c3).fma(t, c2).fma(t, c1).fma(t, c0));
      x.sub(x.add(rounder).sub(rounder)).intoArray(out, outAt + j);
    }
  }

  @Override
  public void widen(float[] in, double scale, int from, int to, double[] out, int outAt) {
    for (int j = from; j < to; j += DOUBLES) {
      DoubleVector x = (DoubleVector) FloatVector.fromArray(HALF, in, j).convertShape(F2D, D, 0);
      x.mul(scale).intoArray(out, outAt + j);
    }
  }

  @Override
  public void fractions(double[] p, int from, int to, float[] out, int outAt) {
    DoubleVector c0 = DoubleVector.broadcast(D, p[0]);
    DoubleVector c1 = DoubleVector.broadcast(D, p[1]);
    DoubleVector c2 = DoubleVector.broadcast(D, p[2]);
    DoubleVector c3 = DoubleVector.broadcast(D, p[3]);
    DoubleVector c4 = DoubleVector.broadcast(D, p[4]);
    DoubleVector rounder = DoubleVector.broadcast(D, Turns.ROUNDER);
    for (int j = from; j < to; j += DOUBLES) {
      DoubleVector t = DoubleVector.fromArray(D, INDEX, j);
      DoubleVector y = c4.fma(t, c3).fma(t, c2).fma(t, c1).fma(t, c0);
      y = y.sub(y.add(rounder).sub(rounder));
      HALF_FLOAT.cast(y.convertShape(D2F, HALF, 0)).intoArray(out, outAt + j - from);
    }
  }

  @Override
  public void evaluateShort(
      double[] curve,
      double[] residual,
      int other,
      int from,
      int to,
      float[] narrow,
      double[] wide,
      int outAt) {
    DoubleVector c0 = DoubleVector.broadcast(D, curve[0]);
    DoubleVector c1 = DoubleVector.broadcast(D, curve[1]);
    DoubleVector c2 = DoubleVector.broadcast(D, curve[2]);
    DoubleVector tap0 = DoubleVector.broadcast(D, curve[TAPS]);
    DoubleVector tap = DoubleVector.broadcast(D, curve[TAPS + other]);
    DoubleVector rounder = DoubleVector.broadcast(D, Turns.ROUNDER);
    DoubleVector unwrap = DoubleVector.broadcast(D, -curve[PERIOD]);
    DoubleVector perPeriod = DoubleVector.broadcast(D, curve[PERIOD] == 0 ? 0 : 1 / curve[PERIOD]);
    DoubleVector scale = DoubleVector.broadcast(D, curve[SCALE]);
    DoubleVector offset = DoubleVector.broadcast(D, curve[OFFSET]);
    for (int j = from; j < to; j += DOUBLES) {
      DoubleVector t = DoubleVector.fromArray(D, INDEX, j);
      DoubleVector y = c2.fma(t, c1).fma(t, c0);
      y = DoubleVector.fromArray(D, residual, Chunk.LEAD + j).fma(tap0, y);
      y = DoubleVector.fromArray(D, residual, Chunk.LEAD + j - other).fma(tap, y);
      y = y.fma(perPeriod, rounder).sub(rounder).fma(unwrap, y).fma(scale, offset);
      if (narrow == null) {
        y.intoArray(wide, outAt + j - from);
      } else {
        HALF_FLOAT.cast(y.convertShape(D2F, HALF, 0)).intoArray(narrow, outAt + j - from);
      }
    }
  }

  @Override
  public void evaluateAny(
      double[] curve,
      double[] residual,
      int from,
      int to,
      float[] narrow,
      double[] wide,
      int outAt) {
    DoubleVector c0 = DoubleVector.broadcast(D, curve[0]);
    DoubleVector c1 = DoubleVector.broadcast(D, curve[1]);
    DoubleVector c2 = DoubleVector.broadcast(D, curve[2]);
    DoubleVector c3 = DoubleVector.broadcast(D, curve[3]);
    DoubleVector c4 = DoubleVector.broadcast(D, curve[4]);
    DoubleVector tap0 = DoubleVector.broadcast(D, curve[TAPS]);
    DoubleVector tap1 = DoubleVector.broadcast(D, curve[TAPS + 1]);
    DoubleVector tap2 = DoubleVector.broadcast(D, curve[TAPS + 2]);
    DoubleVector rounder = DoubleVector.broadcast(D, Turns.ROUNDER);
    DoubleVector unwrap = DoubleVector.broadcast(D, -curve[PERIOD]);
    DoubleVector perPeriod = DoubleVector.broadcast(D, curve[PERIOD] == 0 ? 0 : 1 / curve[PERIOD]);
    DoubleVector scale = DoubleVector.broadcast(D, curve[SCALE]);
    DoubleVector offset = DoubleVector.broadcast(D, curve[OFFSET]);
    for (int j = from; j < to; j += DOUBLES) {
      DoubleVector t = DoubleVector.fromArray(D, INDEX, j);
      DoubleVector y = DoubleVector.fromArray(D, residual, Chunk.LEAD + j).mul(tap0);
      y = DoubleVector.fromArray(D, residual, Chunk.LEAD + j - 1).fma(tap1, y);
      y = DoubleVector.fromArray(D, residual, Chunk.LEAD + j - 2).fma(tap2, y);
      y = y.add(c4.fma(t, c3).fma(t, c2).fma(t, c1).fma(t, c0));
      y = y.fma(perPeriod, rounder).sub(rounder).fma(unwrap, y).fma(scale, offset);
      if (narrow == null) {
        y.intoArray(wide, outAt + j - from);
      } else {
        HALF_FLOAT.cast(y.convertShape(D2F, HALF, 0)).intoArray(narrow, outAt + j - from);
      }
    }
  }

  /** Written out in short sums: a loop over columns, or one long sum, takes twice the time. */
  @Override
  public void multiply(
      long[] a,
      double[] aOut,
      int aAt,
      long[] b,
      double[] bOut,
      int bAt,
      int order,
      double[] states,
      double[] in,
      int from,
      int to) {
    for (int j = from & -STEP; j < to; j += STEP) {
      DoubleVector x = DoubleVector.broadcast(D, in[j]);
      DoubleVector y = LongVector.fromArray(L, a, 0).reinterpretAsDoubles().mul(x);
      DoubleVector z = LongVector.fromArray(L, b, 0).reinterpretAsDoubles().mul(x);
      x = DoubleVector.broadcast(D, in[j + 1]);
      y = LongVector.fromArray(L, a, DOUBLES).reinterpretAsDoubles().fma(x, y);
      z = LongVector.fromArray(L, b, DOUBLES).reinterpretAsDoubles().fma(x, z);
      x = DoubleVector.broadcast(D, in[j + 2]);
      y = LongVector.fromArray(L, a, 2 * DOUBLES).reinterpretAsDoubles().fma(x, y);
      z = LongVector.fromArray(L, b, 2 * DOUBLES).reinterpretAsDoubles().fma(x, z);
      for (int k = STEP + Chunk.LEAST_ORDER; k < STEP + order; k++) {
        x = DoubleVector.broadcast(D, states[Chunk.place(k - STEP) + j]);
        y = LongVector.fromArray(L, a, k * DOUBLES).reinterpretAsDoubles().fma(x, y);
        z = LongVector.fromArray(L, b, k * DOUBLES).reinterpretAsDoubles().fma(x, z);
      }
      x = DoubleVector.broadcast(D, in[j + 3]);
      DoubleVector p = LongVector.fromArray(L, a, 3 * DOUBLES).reinterpretAsDoubles().mul(x);
      DoubleVector q = LongVector.fromArray(L, b, 3 * DOUBLES).reinterpretAsDoubles().mul(x);
      x = DoubleVector.broadcast(D, in[j + 4]);
      p = LongVector.fromArray(L, a, 4 * DOUBLES).reinterpretAsDoubles().fma(x, p);
      q = LongVector.fromArray(L, b, 4 * DOUBLES).reinterpretAsDoubles().fma(x, q);
      x = DoubleVector.broadcast(D, in[j + 5]);
      p = LongVector.fromArray(L, a, 5 * DOUBLES).reinterpretAsDoubles().fma(x, p);
      q = LongVector.fromArray(L, b, 5 * DOUBLES).reinterpretAsDoubles().fma(x, q);
      y = y.add(p);
      z = z.add(q);
      x = DoubleVector.broadcast(D, in[j + 6]);
      p = LongVector.fromArray(L, a, 6 * DOUBLES).reinterpretAsDoubles().mul(x);
      q = LongVector.fromArray(L, b, 6 * DOUBLES).reinterpretAsDoubles().mul(x);
      x = DoubleVector.broadcast(D, in[j + 7]);
      p = LongVector.fromArray(L, a, 7 * DOUBLES).reinterpretAsDoubles().fma(x, p);
      q = LongVector.fromArray(L, b, 7 * DOUBLES).reinterpretAsDoubles().fma(x, q);
      x = DoubleVector.broadcast(D, states[j]);
      p = LongVector.fromArray(L, a, 8 * DOUBLES).reinterpretAsDoubles().fma(x, p);
      q = LongVector.fromArray(L, b, 8 * DOUBLES).reinterpretAsDoubles().fma(x, q);
      y = y.add(p);
      z = z.add(q);
      x = DoubleVector.broadcast(D, states[j + 1]);
      p = LongVector.fromArray(L, a, 9 * DOUBLES).reinterpretAsDoubles().mul(x);
      q = LongVector.fromArray(L, b, 9 * DOUBLES).reinterpretAsDoubles().mul(x);
      x = DoubleVector.broadcast(D, states[j + 2]);
      p = LongVector.fromArray(L, a, 10 * DOUBLES).reinterpretAsDoubles().fma(x, p);
      q = LongVector.fromArray(L, b, 10 * DOUBLES).reinterpretAsDoubles().fma(x, q);
      y = y.add(p);
      z = z.add(q);
      x = DoubleVector.broadcast(D, states[j + 3]);
      p = LongVector.fromArray(L, a, 11 * DOUBLES).reinterpretAsDoubles().mul(x);
      q = LongVector.fromArray(L, b, 11 * DOUBLES).reinterpretAsDoubles().mul(x);
      x = DoubleVector.broadcast(D, states[j + 4]);
      p = LongVector.fromArray(L, a, 12 * DOUBLES).reinterpretAsDoubles().fma(x, p);
      q = LongVector.fromArray(L, b, 12 * DOUBLES).reinterpretAsDoubles().fma(x, q);
      y.add(p).intoArray(aOut, aAt + j);
      z.add(q).intoArray(bOut, bAt + j);
    }
  }

  @Override
  public void correlate(
      double[] taps, int length, double[] in, int at, int from, int to, double[] out) {
    for (int j = from; j < to; j += 4 * DOUBLES) {
      DoubleVector y0 = DoubleVector.zero(D);
      DoubleVector y1 = y0;
      DoubleVector y2 = y0;
      DoubleVector y3 = y0;
      for (int m = 0; m < length; m++) {
        DoubleVector tap = DoubleVector.broadcast(D, taps[m]);
        y0 = DoubleVector.fromArray(D, in, at + j + m).fma(tap, y0);
        y1 = DoubleVector.fromArray(D, in, at + j + m + DOUBLES).fma(tap, y1);
        y2 = DoubleVector.fromArray(D, in, at + j + m + 2 * DOUBLES).fma(tap, y2);
        y3 = DoubleVector.fromArray(D, in, at + j + m + 3 * DOUBLES).fma(tap, y3);
      }
      y0.intoArray(out, Chunk.LEAD + j);
      y1.intoArray(out, Chunk.LEAD + j + DOUBLES);
      y2.intoArray(out, Chunk.LEAD + j + 2 * DOUBLES);
      y3.intoArray(out, Chunk.LEAD + j + 3 * DOUBLES);
    }
  }

  @Override
  public double dot(double[] a, double[] b, int count, double[] lanes) {
    DoubleVector sum = DoubleVector.zero(D);
    for (int j = 0; j < count; j += DOUBLES) {
      sum = DoubleVector.fromArray(D, a, j).fma(DoubleVector.fromArray(D, b, j), sum);
    }
    sum.intoArray(lanes, 0);
    return total(lanes);
  }

  @Override
  public void decimate(
      float[] tapsRe,
      float[] tapsIm,
      int length,
      float[] inRe,
      float[] inIm,
      int at,
      int factor,
      int count,
      float[] outRe,
      float[] outIm) {
    for (int j = 0; j < count; j++) {
      FloatVector sumRe = FloatVector.zero(F);
      FloatVector sumIm = sumRe;
      for (int m = 0; m < length; m += FLOATS) {
        FloatVector tapRe = FloatVector.fromArray(F, tapsRe, m);
        FloatVector tapIm = FloatVector.fromArray(F, tapsIm, m);
        FloatVector re = FloatVector.fromArray(F, inRe, at + j * factor + m);
        FloatVector im = FloatVector.fromArray(F, inIm, at + j * factor + m);
        sumRe = tapRe.mul(re).sub(tapIm.mul(im)).add(sumRe);
        sumIm = tapRe.fma(im, tapIm.mul(re)).add(sumIm);
      }
      // Even lanes gather I, and odd lanes Q.
      FloatVector y = sumRe.blend(sumIm, ODD).add(sumIm.blend(sumRe, ODD).rearrange(SWAP_1));
      y = y.add(y.rearrange(SWAP_2));
      y = y.add(y.rearrange(SWAP_4));
      outRe[j] = FLOATS > 8 ? y.lane(0) + y.lane(8) : y.lane(0);
      outIm[j] = FLOATS > 8 ? y.lane(1) + y.lane(9) : y.lane(1);
    }
  }

  /** Eight floats wide on any processor, so that a block may be as short as 8 samples. */
  @Override
  public void mixAndSum(
      float[] iq,
      int offset,
      int count,
      float[] cos,
      float[] sin,
      float[] first,
      float[] second,
      float[] lanes) {
    FloatVector sum = FloatVector.zero(EIGHT);
    FloatVector one = sum;
    FloatVector two = sum;
    FloatVector laterOne = sum;
    FloatVector laterTwo = sum;
    for (int i = 0; i < 2 * count; i += 16) {
      FloatVector x = FloatVector.fromArray(EIGHT, iq, 2 * offset + i);
      FloatVector y = FloatVector.fromArray(EIGHT, iq, 2 * offset + i + 8);
      x =
          x.fma(
              FloatVector.fromArray(EIGHT, cos, i),
              x.rearrange(PARTNERS).mul(FloatVector.fromArray(EIGHT, sin, i)));
      y =
          y.fma(
              FloatVector.fromArray(EIGHT, cos, i + 8),
              y.rearrange(PARTNERS).mul(FloatVector.fromArray(EIGHT, sin, i + 8)));
      sum = x.add(y).add(sum);
      one = x.fma(FloatVector.fromArray(EIGHT, first, i), one);
      two = x.fma(FloatVector.fromArray(EIGHT, second, i), two);
      laterOne = y.fma(FloatVector.fromArray(EIGHT, first, i + 8), laterOne);
      laterTwo = y.fma(FloatVector.fromArray(EIGHT, second, i + 8), laterTwo);
    }
    EIGHT_FLOATS.cast(sum).intoArray(lanes, 0);
    EIGHT_FLOATS.cast(one.add(laterOne)).intoArray(lanes, 8);
    EIGHT_FLOATS.cast(two.add(laterTwo)).intoArray(lanes, 16);
  }

  @Override
  public void evaluateCubic(
      double[] curve, int from, int to, float[] narrow, double[] wide, int outAt) {
    DoubleVector c0 = DoubleVector.broadcast(D, curve[0]);
    DoubleVector c1 = DoubleVector.broadcast(D, curve[1]);
    DoubleVector c2 = DoubleVector.broadcast(D, curve[2]);
    DoubleVector c3 = DoubleVector.broadcast(D, curve[3]);
    DoubleVector scale = DoubleVector.broadcast(D, curve[SCALE]);
    DoubleVector offset = DoubleVector.broadcast(D, curve[OFFSET]);
    for (int j = from; j < to; j += DOUBLES) {
      DoubleVector t = DoubleVector.fromArray(D, INDEX, j);
      DoubleVector y = c3.fma(t, c2).fma(t, c1).fma(t, c0).fma(scale, offset);
      if (narrow == null) {
        y.intoArray(wide, outAt + j - from);
      } else {
        HALF_FLOAT.cast(y.convertShape(D2F, HALF, 0)).intoArray(narrow, outAt + j - from);
      }
    }
  }

  @Override
  public double peak(double[] in, int from, int to, double[] lanes) {
    IntVector most = IntVector.zero(I);
    for (int j = from; j < to; j += DOUBLES) {
      most = DoubleVector.fromArray(D, in, j).abs().reinterpretAsInts().max(most);
    }
    most.reinterpretAsDoubles().intoArray(lanes, 0);
    double peak = 0;
    for (int lane = 0; lane < DOUBLES; lane++) {
      peak = lanes[lane] > peak ? lanes[lane] : peak;
    }
    return peak;
  }

  @Override
  public boolean strays(double[] in, int at, double[] predicted, int from, int to, double limit) {
    DoubleVector zero = DoubleVector.zero(D);
    for (int j = from; j < to; j += DOUBLES) {
      DoubleVector guess = DoubleVector.fromArray(D, predicted, Chunk.LEAD + j);
      DoubleVector error = DoubleVector.fromArray(D, in, at + j).sub(guess);
      if (error.abs().compare(GT, zero.broadcast(limit)).anyTrue()) {
        return true;
      }
    }
    return false;
  }

  @Override
  public double squaredError(double[] a, int aAt, double[] b, int bAt, int count, double[] lanes) {
    DoubleVector sum = DoubleVector.zero(D);
    for (int j = 0; j < count; j += DOUBLES) {
      DoubleVector other = DoubleVector.fromArray(D, b, bAt + j);
      DoubleVector error = DoubleVector.fromArray(D, a, aAt + j).sub(other);
      sum = error.mul(error).add(sum);
    }
    sum.intoArray(lanes, 0);
    return total(lanes);
  }

  @Override
  public void sum(float[] inRe, float[] inIm, int from, int count, float[] sums) {
    if (count < FLOATS) {
      ScalarKernels.plainSum(inRe, inIm, from, count, sums);
      return;
    }
    FloatVector re = FloatVector.zero(F);
    FloatVector im = re;
    FloatVector squares = re;
    for (int j = from; j < from + count; j += FLOATS) {
      FloatVector x = FloatVector.fromArray(F, inRe, j).sub(1);
      FloatVector y = FloatVector.fromArray(F, inIm, j);
      re = x.add(re);
      im = y.add(im);
      squares = x.fma(x, y.mul(y)).add(squares);
    }
    FloatVector y = re.blend(im, ODD).add(im.blend(re, ODD).rearrange(SWAP_1));
    y = y.add(y.rearrange(SWAP_2));
    y = y.add(y.rearrange(SWAP_4));
    FloatVector s = squares.add(squares.rearrange(SWAP_1));
    s = s.add(s.rearrange(SWAP_2));
    s = s.add(s.rearrange(SWAP_4));
    sums[0] = FLOATS > 8 ? y.lane(0) + y.lane(8) : y.lane(0);
    sums[1] = FLOATS > 8 ? y.lane(1) + y.lane(9) : y.lane(1);
    sums[2] = FLOATS > 8 ? s.lane(0) + s.lane(8) : s.lane(0);
  }

  /** Adds up the lanes of a vector, in a fixed order. */
  private static double total(double[] lanes) {
    double sum = 0;
    for (int lane = 0; lane < DOUBLES; lane += 2) {
      sum += lanes[DOUBLES - 1 - lane] + lanes[DOUBLES - 2 - lane];
    }
    return sum;
  }
}
