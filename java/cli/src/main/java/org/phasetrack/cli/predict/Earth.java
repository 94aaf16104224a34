package org.phasetrack.cli.predict;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.orekit.bodies.CelestialBodies;
import org.orekit.bodies.GeodeticPoint;
import org.orekit.bodies.OneAxisEllipsoid;
import org.orekit.frames.Frame;
import org.orekit.frames.Frames;
import org.orekit.frames.TopocentricFrame;
import org.orekit.time.AbsoluteDate;
import org.orekit.time.DateComponents;
import org.orekit.time.OffsetModel;
import org.orekit.time.TimeScale;
import org.orekit.time.TimeScales;
import org.orekit.utils.Constants;

/** Orekit's time and frames, made with no data files. */
final class Earth {
  /**
   * UTC was ten seconds behind atomic time in 1972, and a second more from each of these months.
   */
  private static final String LEAPS =
      "1972-01 1972-07 1973-01 1974-01 1975-01 1976-01 1977-01 1978-01 1979-01 1980-01 1981-07 1982-07 1983-07 1985-07"
          + " 1988-01 1990-01 1991-01 1992-07 1993-07 1994-07 1996-01 1997-07 1999-01 2006-01 2009-01 2012-07 2015-07 2017-01";

  private final TimeScales scales = TimeScales.of(leaps(), (conventions, any) -> List.of());
  private final Frames frames = Frames.of(scales, (CelestialBodies) null);

  TimeScale utc() {
    return scales.getUTC();
  }

  /** The frame that the elements are in. */
  Frame elementsFrame() {
    return frames.getTEME();
  }

  /** Returns a place on the ground. It leaves out the pole's wander, of some ten metres. */
  TopocentricFrame site(GeodeticPoint point) {
    OneAxisEllipsoid ground =
        new OneAxisEllipsoid(
            Constants.WGS84_EARTH_EQUATORIAL_RADIUS,
            Constants.WGS84_EARTH_FLATTENING,
            frames.getGTOD(false));
    return new TopocentricFrame(ground, point, "site");
  }

  AbsoluteDate date(Instant time) {
    LocalDateTime day = LocalDateTime.ofInstant(time, ZoneOffset.UTC);
    return new AbsoluteDate(
        day.getYear(),
        day.getMonthValue(),
        day.getDayOfMonth(),
        day.getHour(),
        day.getMinute(),
        day.getSecond() + 1e-9 * day.getNano(),
        utc());
  }

  private static List<OffsetModel> leaps() {
    List<OffsetModel> leaps = new ArrayList<>();
    for (String month : LEAPS.split(" ", -1)) {
      leaps.add(new OffsetModel(DateComponents.parseDate(month + "-01"), 10 + leaps.size()));
    }
    return leaps;
  }
}
