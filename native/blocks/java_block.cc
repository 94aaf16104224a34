#include "java_block.h"

#include <gnuradio/io_signature.h>

#include <algorithm>
#include <stdexcept>

#include "../c/private.h"
#include "heard_ports.h"
#include "upstream.h"

namespace gr::phasetrack {

java_block::java_block(object&& java, std::vector<std::string> outputs)
    : d_java(std::move(java)),
      d_outputs(std::move(outputs)),
      d_input_size(d_java.get("input_size")),
      d_pointers(d_outputs.size()) {
  for (const std::string& name : d_outputs) d_output_sizes.push_back(d_java.get(name + "_size"));
  set_tag_propagation_policy(TPP_DONT);
  const pmt::pmt_t port = pmt::mp("command");
  message_port_register_in(port);
  set_msg_handler(port, [this](const pmt::pmt_t& message) { obey(message); });
}

io_signature::sptr java_block::input_of(const object& java) {
  const int size = java.get("input_size");
  return io_signature::make(size > 0, size > 0, size);
}

io_signature::sptr java_block::outputs_of(const object& java,
                                          const std::vector<std::string>& outputs, int required) {
  std::vector<int> sizes;
  for (const std::string& name : outputs) sizes.push_back(java.get(name + "_size"));
  return sizes.empty() ? io_signature::make(0, 0, 0)
                       : io_signature::makev(required, sizes.size(), sizes);
}

// An exception that left start() would hang the flowgraph's start().
bool java_block::start() try {
  d_java.tell({{"start", heard_ports(*this)}, {"upstream", upstream(*this).to_pmt()}});
  return true;
} catch (const std::exception& failure) {
  d_logger->error("Could not start: {}", failure.what());
  return false;
}

int java_block::work(int count, gr_vector_const_void_star& inputs, gr_vector_void_star& outputs) {
  return run(count, inputs, outputs);
}

// An exception that left work() would hang the flowgraph's wait().
int java_block::run(int count, const gr_vector_const_void_star& inputs,
                    const gr_vector_void_star& outputs) try {
  const char* input = inputs.empty() ? nullptr : static_cast<const char*>(inputs[0]);
  int done = 0;
  int written = 0;
  if (input) get_tags_in_window(d_tags, 0, 0, count);
  for (const tag_t& tag : d_tags) {
    if (!heeds(tag.key)) continue;
    const int at = tag.offset - nitems_read(0);
    if (done < at) written += process(input, std::exchange(done, at), at, written, outputs);
    act_on(tag);
  }
  return written + process(input, done, count, written, outputs);
} catch (const std::exception& failure) {
  d_logger->error("Stopped: {}", failure.what());
  return WORK_DONE;
}

void java_block::act_on(const tag_t& tag) {
  const pmt::pmt_t path = upstream(*this).to_pmt();
  try {
    d_java.tell({{"upstream", path}, {"tag", tag.key}, {"value", tag.value}});
  } catch (const std::invalid_argument&) {
    // Nil stands in for a value that cannot be sent, and so can mean nothing to the tracker.
    d_java.tell({{"tag", tag.key}, {"value", pmt::PMT_NIL}});
  }
}

// Processes some of the inputs of one run(), and passes their tags on. Returns how many items it
// added to those already written.
int java_block::process(const char* input, int from, int to, int written,
                        const gr_vector_void_star& outputs) {
  std::fill(d_pointers.begin(), d_pointers.end(), nullptr);
  for (size_t port = 0; port < outputs.size(); port++) {
    d_pointers[port] = static_cast<char*>(outputs[port]) + written * d_output_sizes[port];
  }
  const uint64_t start = input ? nitems_read(0) + from : 0;
  const auto first = std::partition_point(d_tags.begin(), d_tags.end(),
                                          [&](const tag_t& tag) { return tag.offset < start; });
  d_marks.clear();
  for (auto tag = first; tag != d_tags.end() && tag->offset < start + (to - from); ++tag) {
    d_marks.push_back(tag->offset - start);
  }
  d_places.resize(d_marks.size() * d_outputs.size());
  uint64_t made = 0;
  const int waiting = checked(phasetrack_private_process(
      d_java.handle(), input + from * d_input_size, to - from, d_pointers.data(), d_marks.data(),
      d_marks.size(), d_places.data(), &made));
  // A buffer keeps a tag that lies beyond its items until they come.
  for (size_t mark = 0; mark < d_marks.size(); mark++) {
    const tag_t& tag = first[mark];
    for (size_t port = 0; port < outputs.size(); port++) {
      add_item_tag(port, nitems_written(port) + written + d_places[mark * d_outputs.size() + port],
                   tag.key, tag.value, tag.srcid);
    }
  }
  take_events(waiting, written, outputs.size());
  return made;
}

void java_block::take_events(int waiting, int written, size_t ports) {
  for (phasetrack_event event; waiting-- > 0;) {
    char bytes[64] = {};
    checked(phasetrack_private_next_event(d_java.handle(), &event, bytes, sizeof bytes));
    if (event.kind != PHASETRACK_WARNING) {
      const pmt::pmt_t value = pmt::deserialize_str({bytes, sizeof bytes});
      for (size_t port = 0; port < ports; port++) {
        add_item_tag(port, nitems_written(port) + written + event.offset, pmt::mp(event.text),
                     value);
      }
    } else if (std::string_view(event.text) == phasetrack_private_message_due) {
      const pmt::pmt_t message = d_java.next_message();
      message_port_pub(pmt::car(message), pmt::cdr(message));
    } else {
      log_warning(event.text);
    }
  }
}

bool java_block::heeds(const pmt::pmt_t& key) {
  const auto [entry, is_new] = d_heeded.try_emplace(key);
  if (is_new) entry->second = d_java.get("heeds_" + pmt::symbol_to_string(key)) != 0;
  return entry->second;
}

void java_block::obey(const pmt::pmt_t& message) try {
  d_java.tell({{"command", message}});
} catch (const std::exception& refusal) {
  log_warning(std::string("Refused a command: ") + refusal.what());
}

void java_block::log_warning(const std::string& words) { d_logger->warn("{}", words); }

settings merged(settings more, const settings& arguments) {
  for (const auto& [name, given] : arguments) {
    if (!given.text().empty() && !more.emplace(name, given).second) {
      throw std::invalid_argument(name + " is both an argument and a setting. Give it once.");
    }
  }
  return more;
}

}  // namespace gr::phasetrack
