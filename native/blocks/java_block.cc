#include "java_block.h"

#include <gnuradio/io_signature.h>

#include <algorithm>
#include <stdexcept>

#include "command.h"

namespace gr::phasetrack {

java_block::java_block(object&& java, std::vector<std::string> outputs, bool seedable)
    : d_java(std::move(java)),
      d_outputs(std::move(outputs)),
      d_input_size(d_java.get("input_size")),
      d_pointers(d_outputs.size()) {
  for (const std::string& name : d_outputs) d_output_sizes.push_back(d_java.get(name + "_size"));
  set_tag_propagation_policy(TPP_DONT);
  const pmt::pmt_t port = pmt::mp("command");
  message_port_register_in(port);
  set_msg_handler(port, [this, seedable](const pmt::pmt_t& message) { obey(message, seedable); });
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

// An exception that left work() would hang the flowgraph's wait().
int java_block::work(int count, gr_vector_const_void_star& inputs,
                     gr_vector_void_star& outputs) try {
  const char* input = inputs.empty() ? nullptr : static_cast<const char*>(inputs[0]);
  int done = 0;
  bool had_tag = false;
  d_had_event = false;
  d_tag_delays.clear();
  if (input) get_tags_in_window(d_tags, 0, 0, count);

  // All the tags on one item act before any is passed on, since one may change the delay.
  for (auto first = d_tags.begin(); first != d_tags.end();) {
    const auto last = std::find_if(first, d_tags.end(),
                                   [&](const tag_t& tag) { return tag.offset != first->offset; });
    const int at = first->offset - nitems_read(0);
    for (auto tag = first; tag != last; ++tag) {
      if (!heeds(tag->key)) continue;
      if (done < at) process(input, std::exchange(done, at), at, outputs);
      const std::vector<double> numbers = numbers_in(tag->value).value_or(std::vector<double>());
      checked(phasetrack_tag(d_java.handle(), pmt::symbol_to_string(tag->key).c_str(),
                             numbers.data(), numbers.size()));
      d_tag_delays.clear();
      had_tag = true;
    }
    for (; first != last; ++first) pass_on(*first, at, outputs.size());
  }
  process(input, done, count, outputs);
  worked(d_had_event, had_tag);
  return count;
} catch (const std::exception& failure) {
  d_logger->error("Stopped: {}", failure.what());
  return WORK_DONE;
}

void java_block::process(const char* input, int from, int to, const gr_vector_void_star& outputs) {
  std::fill(d_pointers.begin(), d_pointers.end(), nullptr);
  for (size_t port = 0; port < outputs.size(); port++) {
    d_pointers[port] = static_cast<char*>(outputs[port]) + from * d_output_sizes[port];
  }
  int waiting = checked(phasetrack_process(d_java.handle(), input + from * d_input_size, to - from,
                                           d_pointers.data()));
  for (phasetrack_event event; waiting-- > 0;) {
    checked(phasetrack_next_event(d_java.handle(), &event));
    if (event.kind == PHASETRACK_WARNING) {
      log_warning(event.text);
      continue;
    }
    d_had_event = true;
    for (size_t port = 0; port < outputs.size(); port++) {
      add_item_tag(port, nitems_written(port) + from + event.offset, pmt::mp(event.text),
                   pmt::PMT_T);
    }
  }
}

// A buffer keeps a tag that lies beyond its items until they come.
void java_block::pass_on(const tag_t& tag, int at, size_t ports) {
  for (size_t port = 0; port < ports; port++) {
    if (port == d_tag_delays.size()) {
      d_tag_delays.push_back(d_java.get(d_outputs[port] + "_tag_delay"));
    }
    add_item_tag(port, nitems_written(port) + at + d_tag_delays[port], tag.key, tag.value,
                 tag.srcid);
  }
}

bool java_block::heeds(const pmt::pmt_t& key) {
  const auto [entry, is_new] = d_heeded.try_emplace(key);
  if (is_new) entry->second = d_java.get("heeds_" + pmt::symbol_to_string(key)) != 0;
  return entry->second;
}

void java_block::obey(const pmt::pmt_t& message, bool seedable) try {
  const command order(message, seedable);
  if (!order.changes.empty()) d_java.set(order.changes);
  if (order.reset) checked(phasetrack_reset(d_java.handle()));
  if (const auto& seed = order.seed) {
    checked(phasetrack_seed(d_java.handle(), (*seed)[0], (*seed)[1], (*seed)[2]));
  }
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
