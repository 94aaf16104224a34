// Times one subject's work() for run.py: time_work KIND tone|noise THREADS [NAME=VALUE]...
//
// Each line of input, "SECONDS SAMPLES", asks for a round at least that long. The answer is a line
// of JSON. Making the input and checking the output are outside the timed part.
#include <algorithm>
#include <array>
#include <cfloat>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <future>
#include <random>
#include <vector>

#include "subjects.h"

namespace {

using sample = std::complex<float>;
using timer = std::chrono::steady_clock;

double seconds_since(timer::time_point start) {
  return std::chrono::duration<double>(timer::now() - start).count();
}

// The calling thread's CPU time, which other work on the machine does not add to.
double cpu_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec + 1e-9 * now.tv_nsec;
}

// A tone at 20 dB, or its noise alone. The noise is cut at random from a pool and never repeats
// in step, since a narrow tracker would find the lines in a periodic noise.
class signal_maker {
 public:
  explicit signal_maker(bool has_tone) {
    std::normal_distribution<float> normal(0, std::sqrt(0.01f / 2));
    for (sample& value : d_pool) value = {normal(d_random), normal(d_random)};
    for (int n = 0; has_tone && n < buffer_size; n++) {
      d_tone[n] = std::polar(1.0, 2 * M_PI * tone_frequency * n);
    }
  }

  const sample* next() {
    d_buffer[before - 1] = d_buffer.back();
    const sample* noise = &d_pool[d_random() % (d_pool.size() - buffer_size)];
    const float sign = d_random() % 2 ? 1 : -1;
    for (int n = 0; n < buffer_size; n++) d_buffer[before + n] = d_tone[n] + sign * noise[n];
    return &d_buffer[before];
  }

 private:
  static constexpr int before = 8;

  std::mt19937 d_random{1};
  std::vector<sample> d_pool = std::vector<sample>(1 << 20);
  std::vector<sample> d_tone = std::vector<sample>(buffer_size);
  alignas(64) std::array<sample, before + buffer_size> d_buffer{};
};

struct round_result {
  double rate = 0;             // Samples per second of work().
  double longest = 0;          // Seconds in one call.
  double frequency_error = 0;  // Of the mean, as a fraction of the tone's.
  double phase_error = 0;      // The worst drift from the tone beyond float32's rounding, in rad.
  long events = 0;
  bool locked = false;
};

// The phase output leaves out the ramp of `center`.
round_result run_round(subject& timed, signal_maker& signal, double center, double seconds,
                       double samples) {
  constexpr int stride = 127;
  round_result result;
  const long events_before = timed.events();
  double busy = 0, done = 0, frequency_sum = 0, checked = 0, first_drift = NAN;
  for (const auto begun = timer::now(); done < samples || seconds_since(begun) < seconds;
       done += buffer_size) {
    const sample* input = signal.next();
    const double start = cpu_seconds();
    timed.work(input);
    const double took = cpu_seconds() - start;
    busy += took;
    result.longest = std::max(result.longest, took);

    for (int n = 1; n < buffer_size; n += stride, checked++) {
      frequency_sum += timed.frequency(n);
      if (const auto phase = timed.phase(n)) {
        const double drift = *phase - 2 * M_PI * (tone_frequency - center) * (done + n);
        if (std::isnan(first_drift)) first_drift = drift;
        result.phase_error = std::max(
            result.phase_error, std::abs(drift - first_drift) - 2 * FLT_EPSILON * std::abs(*phase));
      }
    }
  }
  result.rate = done / busy;
  result.frequency_error = std::abs(frequency_sum / checked / tone_frequency - 1);
  result.events = timed.events() - events_before;
  result.locked = timed.locked();
  return result;
}

}  // namespace

int main(int count, char** arguments) try {
  if (count < 4) throw std::invalid_argument("This program is run by bench/run.py.");
  gr::phasetrack::settings options;
  for (int i = 4; i < count; i++) {
    const std::string option = arguments[i];
    options[option.substr(0, option.find('='))] = option.substr(option.find('=') + 1);
  }
  const double center = options.count("center") ? std::stod(options.at("center").text()) : 0;
  const int threads = std::stoi(arguments[3]);
  std::vector<signal_maker> signals(threads, signal_maker(arguments[2] == std::string("tone")));
  std::vector<std::unique_ptr<subject>> subjects;
  for (int i = 0; i < threads; i++) subjects.push_back(make_subject(arguments[1], options));

  for (double seconds, samples; std::scanf("%lf %lf", &seconds, &samples) == 2;) {
    std::vector<std::future<round_result>> rounds;
    for (int i = 0; i < threads; i++) {
      rounds.push_back(std::async(std::launch::async, run_round, std::ref(*subjects[i]),
                                  std::ref(signals[i]), center, seconds, samples));
    }
    const char* separator = "[";
    for (auto& round : rounds) {
      const round_result r = round.get();
      std::printf(
          R"(%s{"rate": %g, "longest": %g, "frequency_error": %g, "phase_error": %g, "events": %ld, "locked": %d})",
          std::exchange(separator, ", "), r.rate, r.longest, std::fmin(r.frequency_error, 1e9),
          r.phase_error, r.events, r.locked);
    }
    std::puts("]");
    std::fflush(stdout);
  }
} catch (const std::exception& failure) {
  std::fprintf(stderr, "%s\n", failure.what());
  return 1;
}
