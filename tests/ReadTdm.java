import java.util.List;
import org.orekit.data.DataContext;
import org.orekit.data.DataSource;
import org.orekit.files.ccsds.ndm.ParserBuilder;
import org.orekit.files.ccsds.ndm.tdm.Observation;
import org.orekit.time.DateComponents;
import org.orekit.time.OffsetModel;

/** Prints each observation of a TDM as Orekit's parser reads it, with its segment's metadata. */
public final class ReadTdm {
  private ReadTdm() {}

  /** Takes the file's name. */
  public static void main(String[] args) {
    var scales = DataContext.getDefault().getTimeScales();
    scales.addUTCTAIOffsetsLoader(
        () -> List.of(new OffsetModel(new DateComponents(2017, 1, 1), 37)));
    var message = new ParserBuilder().buildTdmParser().parseMessage(new DataSource(args[0]));
    int number = 0;
    for (var segment : message.getSegments()) {
      var metadata = segment.getMetadata();
      number++;
      for (Observation one : segment.getData().getObservations()) {
        System.out.printf(
            "%d|%s|%s|%s|%s|%s|%s%n",
            number,
            one.getType(),
            one.getEpoch().toString(scales.getUTC()),
            one.getMeasurement(),
            metadata.getFreqOffset(),
            metadata.getIntegrationInterval(),
            metadata.getParticipants());
      }
    }
  }
}
