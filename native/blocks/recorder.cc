#include <gnuradio/io_signature.h>
#include <gnuradio/phasetrack/recorder.h>

#include <utility>

#include "object.h"

namespace gr::phasetrack {
namespace {

class recorder_impl final : public recorder {
 public:
  explicit recorder_impl(object&& java)
      : gr::block("phasetrack_recorder", io_signature::make(0, 0, 0), io_signature::make(0, 0, 0)),
        d_java(std::move(java)) {
    message_port_register_in(d_port);
    set_msg_handler(d_port, [this](const pmt::pmt_t& status) { take(status); });
  }

  // A flowgraph that ends may leave its last messages in the queue.
  bool stop() override {
    for (pmt::pmt_t status; (status = delete_head_nowait(d_port));) take(status);
    phasetrack_reset(d_java.handle());
    pass_on_warnings();
    return true;
  }

 private:
  void take(const pmt::pmt_t& status) try {
    d_java.tell({{"command", status}});
    pass_on_warnings();
  } catch (const std::exception& refusal) {
    if (!std::exchange(d_refused, true)) d_logger->warn("Refused a message: {}", refusal.what());
  }

  void pass_on_warnings() {
    for (phasetrack_event event; phasetrack_next_event(d_java.handle(), &event) == 1;) {
      d_logger->warn("{}", +event.text);
    }
  }

  const object d_java;
  const pmt::pmt_t d_port = pmt::mp("status");
  bool d_refused = false;
};

}  // namespace

recorder::sptr recorder::make(const std::string& path, const value& interval) {
  return gnuradio::make_block_sptr<recorder_impl>(
      object::recorder({{"path", path}, {"interval", interval}}));
}

}  // namespace gr::phasetrack
