#pragma once

#include <gnuradio/sync_block.h>

#include <map>
#include <string>
#include <vector>

#include "object.h"

namespace gr::phasetrack {

/// What every block does: it moves buffers, tags and commands to and from one object in Java.
class java_block : virtual public gr::sync_block {
 public:
  bool start() override;
  int work(int count, gr_vector_const_void_star& inputs, gr_vector_void_star& outputs) override;

 protected:
  /// `outputs` names the ports as phasetrack_get() does.
  java_block(object&& java, std::vector<std::string> outputs);

  static io_signature::sptr input_of(const object& java);
  static io_signature::sptr outputs_of(const object& java, const std::vector<std::string>& outputs,
                                       int required);

  /// Takes `count` input items, and returns how many it wrote to each output, or WORK_DONE.
  int run(int count, const gr_vector_const_void_star& inputs, const gr_vector_void_star& outputs);

  void log_warning(const std::string& words);

  const object d_java;

 private:
  void obey(const pmt::pmt_t& message);
  void act_on(const tag_t& tag);
  void take_events(int waiting, int written, size_t ports);
  bool heeds(const pmt::pmt_t& key);
  int process(const char* input, int from, int to, int written, const gr_vector_void_star& outputs);

  const std::vector<std::string> d_outputs;
  const size_t d_input_size;
  std::vector<size_t> d_output_sizes;
  std::vector<void*> d_pointers;
  std::vector<tag_t> d_tags;
  std::map<pmt::pmt_t, bool> d_heeded;
  std::vector<uint64_t> d_marks;
  std::vector<uint64_t> d_places;
};

/// Gives a block's public interface the methods of `configurable`.
template <typename Interface>
class configurable_block : public Interface, public java_block {
 public:
  void reset() override { checked(phasetrack_reset(d_java.handle())); }

 protected:
  using java_block::java_block;

  void apply(const settings& changes) override { d_java.set(changes); }
  void warn(const std::string& words) override { log_warning(words); }
};

/// Adds a constructor's own arguments to its further settings. Throws if one is given twice.
settings merged(settings more, const settings& arguments);

}  // namespace gr::phasetrack
