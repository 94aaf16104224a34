// The C++ blocks, with every setting as text. phasetrack/_blocks.py gives them their Python face.
#include <gnuradio/phasetrack/recorder.h>
#include <gnuradio/phasetrack/smoother.h>
#include <gnuradio/phasetrack/sweep_source.h>
#include <gnuradio/phasetrack/tracker.h>
#include <phasetrack.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "../blocks/decimating.h"
#include "../blocks/heard_ports.h"
#include "../blocks/upstream.h"

namespace {

namespace py = pybind11;
using namespace gr::phasetrack;
using namespace py::literals;

using texts = std::map<std::string, std::string>;

// A call may wait for Java to start or for work() to return, while Python blocks must run on.
using without_gil = py::call_guard<py::gil_scoped_release>;

settings from(const texts& given) { return {given.begin(), given.end()}; }

// The instance itself is registered with the GIL held, so only the factory runs without it.
template <typename Block, typename... Arguments>
auto factory() {
  return py::init([](Arguments... arguments, const texts& more) {
    const py::gil_scoped_release released;
    return Block::make(arguments..., from(more));
  });
}

template <typename Block>
auto bind(py::module_& module, const char* name) {
  return py::class_<Block, gr::sync_block, gr::block, gr::basic_block, std::shared_ptr<Block>>(
             module, name)
      .def(
          "_set", [](Block& block, const texts& changes) { block.set(from(changes)); },
          without_gil())
      .def(
          "reset", [](Block& block) { block.reset(); }, without_gil(),
          "Starts again from the next item.");
}

py::dict status_of(tracker& block) {
  std::string message;
  {
    const py::gil_scoped_release released;
    message = pmt::serialize_str(block.status_message());
  }
  const py::module_ pmts = py::module_::import("pmt");
  return pmts.attr("to_python")(pmts.attr("deserialize_str")(py::bytes(message)));
}

// A Python block is not told when buffers are about to be made, so it must be ready whenever it is
// stopped. A tracker downstream may still be running then, and reads the fraction under this lock.
void size_input(gr::block& block, double sample_rate, unsigned long decimation) {
  const gr::block_detail_sptr detail = block.detail();
  gr::thread::scoped_lock guard;
  if (detail) guard = gr::thread::scoped_lock(*detail->input(0)->mutex());
  decimating::size_input(block, sample_rate);
  block.mp_relative_rate() = mpq_class(1, decimation);
}

std::string describe_runtime() {
  const char* description = phasetrack_runtime();
  if (!description) throw std::runtime_error(phasetrack_error());
  return description;
}

}  // namespace

PYBIND11_MODULE(_native, module) {
  py::module_::import("gnuradio.gr");

  bind<tracker>(module, "tracker")
      .def(factory<tracker, std::string, std::string, std::vector<std::string>>())
      .def(
          "seed",
          [](tracker& block, double phase, double frequency, double rate) {
            block.seed(phase, frequency, rate);
          },
          "phase"_a, "frequency"_a, "rate"_a = 0.0, without_gil(),
          "Starts again from the next sample's phase (rad), frequency (Hz) and rate (Hz/s).")
      .def(
          "delay", [](tracker& block, const std::string& output) { return block.delay(output); },
          "output"_a, without_gil(),
          "An output's delay in samples: item n describes input instant n - delay.")
      .def("status", status_of, "The latest of what the status port gives, as a dict.");

  bind<smoother>(module, "smoother")
      .def(factory<smoother, std::string, std::string, std::string>())
      .def("delay", &smoother::delay, without_gil(), "The delay in samples.");

  bind<sweep_source>(module, "sweep_source")
      .def(factory<sweep_source, std::string, std::string, std::string, std::string>());

  py::class_<recorder, gr::block, gr::basic_block, std::shared_ptr<recorder>>(module, "recorder")
      .def(py::init([](const std::string& path, const std::string& interval) {
        const py::gil_scoped_release released;
        return recorder::make(path, interval);
      }));

  module.def("heard_ports", [](const gr::basic_block_sptr& block) {
    return py::bytes(pmt::serialize_str(heard_ports(*block)));
  });
  module.def("upstream", [](const gr::basic_block_sptr& block) {
    return py::bytes(pmt::serialize_str(upstream(dynamic_cast<gr::block&>(*block)).to_pmt()));
  });

  module.def("size_input", size_input);
  module.def("declare_rate", decimating::declare_rate);
  module.def("is_unread", decimating::is_unread);

  module.def("runtime", describe_runtime, without_gil());
}
