package org.phasetrack.cli.predict;

import java.time.Instant;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.orekit.bodies.GeodeticPoint;
import org.orekit.frames.TopocentricFrame;
import org.orekit.propagation.analytical.tle.TLE;
import org.orekit.propagation.analytical.tle.TLEPropagator;
import org.orekit.time.AbsoluteDate;
import org.orekit.utils.Constants;
import org.orekit.utils.PVCoordinates;
import org.phasetrack.core.SettingException;

/** A satellite as one site sees it, by the SGP4 model that its elements are made for. */
final class Pass {
  /**
   * One look.
   *
   * @param elevation in degrees
   * @param shift the Doppler shift as a share of the frequency that was sent
   */
  record Look(double elevation, double shift) {}

  private final Earth earth;
  private final TLEPropagator orbit;
  private final TopocentricFrame site;

  Pass(Earth earth, TLE elements, GeodeticPoint place) {
    this.earth = earth;
    orbit = TLEPropagator.selectExtrapolator(elements, earth.elementsFrame());
    site = earth.site(place);
  }

  static SettingException fallen() {
    return new SettingException(
        "The elements give no orbit at that time. Get elements from nearer to it.");
  }

  Look at(Instant time) {
    AbsoluteDate date = earth.date(time);
    PVCoordinates state = orbit.getPVCoordinates(date);
    PVCoordinates seen =
        orbit.getFrame().getKinematicTransformTo(site, date).transformOnlyPV(state);
    if (!(state.getPosition().getNorm() > Constants.WGS84_EARTH_EQUATORIAL_RADIUS)) {
      throw fallen();
    }
    Vector3D toward = seen.getPosition().normalize();
    return new Look(
        Math.toDegrees(toward.getDelta()),
        -toward.dotProduct(seen.getVelocity()) / Constants.SPEED_OF_LIGHT);
  }
}
