package org.phasetrack.cli.design;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.phasetrack.cli.common.Responses;
import org.phasetrack.core.Design;
import org.phasetrack.core.ErrorBudget;
import org.phasetrack.core.Settings;
import org.phasetrack.core.StateSpace;
import org.phasetrack.core.Tracker;
import org.phasetrack.core.internal.analysis.Coefficients;
import org.phasetrack.core.internal.analysis.FilterTraits;

/** A design as one JSON object, with a line for each member. docs/filters.md lists them. */
final class DesignJson {
  private static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();
  private static final int RESPONSE_POINTS = 256;

  private DesignJson() {}

  static String of(
      Settings settings, DescribedFilter filter, RadioLink link, List<String> warnings) {
    Design design = filter.design();
    double rate = settings.sampleRate() / filter.inputSamples(1);
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("delay", design.delay());
    members.put("delay_candidates", design.delayCandidates());
    members.put("noise_gain", Responses.noiseGains(design));
    members.put("timescale", design.timescale());
    members.put("filter_decimation", filter.decimation());
    members.put("settings", settings.toMap());
    FilterTraits traits = FilterTraits.of(design);
    members.put("half_power_bandwidth", traits.halfPowerBandwidth() * rate);
    members.put("noise_bandwidth", traits.noiseBandwidth() * rate);
    members.put("settling_time", traits.settlingTime());
    members.put("phase_deviation", traits.phaseDeviation());
    members.put("track", track(settings, link));
    members.put("warnings", warnings);
    members.put("poles", design.poles().stream().map(p -> List.of(p.re(), p.im())).toList());
    members.putAll(coefficients(design));
    Design predictor = design.predictor();
    Map<String, Object> ahead =
        object("delay", predictor.delay(), "noise_gain", Responses.noiseGains(predictor));
    ahead.putAll(coefficients(predictor));
    members.put("predictor", ahead);
    Responses.Line impulse = Responses.impulse(design, Responses.duration(design), RESPONSE_POINTS);
    members.put("impulse_response", object("sample", impulse.x(), "value", impulse.y()));
    members.put("frequency_response", frequencyResponse(design, rate));
    return members.entrySet().stream()
        .map(member -> "  " + GSON.toJson(member.getKey()) + ": " + GSON.toJson(member.getValue()))
        .collect(Collectors.joining(",\n", "{\n", "\n}\n"));
  }

  private static Map<String, Object> track(Settings settings, RadioLink link) {
    ErrorBudget budget = new ErrorBudget(settings);
    Tracker tracker = DesignReport.tracker(settings);
    Map<String, Object> track = object("snr", link.snr(), "holds", link.isHeldBy(budget));
    for (int order = settings.preDifferences(); order < DesignReport.ORDERS.size(); order++) {
      Map<String, Object> output =
          object(
              "noise",
              budget.noise(order, link.snr()),
              "bias",
              budget.bias(order, link.rate(), link.acceleration()));
      output.put("delay", tracker.delay(DesignReport.ORDERS.get(order)));
      track.put(DesignReport.ORDERS.get(order).key(), output);
    }
    return track;
  }

  private static Map<String, Object> coefficients(Design design) {
    Map<String, Object> forms = object("b", design.numerator(), "a", design.denominator());
    if (!design.poles().isEmpty()) {
      forms.put("sos", Coefficients.sections(design));
    }
    StateSpace system = design.stateSpace();
    if (system.size() <= StateSpace.MAX_MATRIX_SIZE) {
      Map<String, Object> matrices = object("G", system.transition(), "H", system.input());
      matrices.put("C", system.output());
      forms.put("state_space", matrices);
    }
    return forms;
  }

  private static Map<String, Object> frequencyResponse(Design design, double sampleRate) {
    double[] cycles = Responses.logarithmic(design.timescale(), RESPONSE_POINTS);
    Map<String, Object> response = new LinkedHashMap<>();
    response.put("frequency", Responses.map(cycles, f -> f * sampleRate));
    response.put("magnitude", Responses.map(cycles, f -> design.frequencyResponse(f).abs()));
    response.put("phase", Responses.map(cycles, f -> design.frequencyResponse(f).arg()));
    return response;
  }

  private static Map<String, Object> object(
      String key, Object value, String next, Object nextValue) {
    Map<String, Object> object = new LinkedHashMap<>();
    object.put(key, value);
    object.put(next, nextValue);
    return object;
  }
}
