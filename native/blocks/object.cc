#include "object.h"

#include <algorithm>
#include <stdexcept>

#include "../c/private.h"

namespace gr::phasetrack {
namespace {

// C would read only as far as a NUL, and might accept that much.
std::string whole(std::string text) {
  std::replace(text.begin(), text.end(), '\0', '?');
  return text;
}

// Strings as the C API takes them, ending with NULL.
class c_list {
 public:
  explicit c_list(const std::vector<std::string>& texts) {
    for (const std::string& text : texts) d_texts.push_back(whole(text));
  }
  explicit c_list(const settings& values) {
    for (const auto& [name, given] : values) {
      d_texts.insert(d_texts.end(), {whole(name), whole(given.text())});
    }
  }

  const char* const* get() {
    for (const std::string& text : d_texts) d_pointers.push_back(text.c_str());
    d_pointers.push_back(nullptr);
    return d_pointers.data();
  }

 private:
  std::vector<std::string> d_texts;
  std::vector<const char*> d_pointers;
};

pmt::pmt_t fetch(decltype(phasetrack_private_status) function, phasetrack_handle handle) {
  std::string message;
  for (size_t size = 1024; size > message.size();) {
    message.resize(size);
    size = checked(function(handle, message.data(), message.size()));
  }
  return pmt::deserialize_str(message);
}

}  // namespace

int checked(int result) {
  if (result == PHASETRACK_REFUSED) throw std::invalid_argument(phasetrack_error());
  if (result < 0) throw std::runtime_error(phasetrack_error());
  return result;
}

object object::tracker(const settings& values, const std::vector<std::string>& outputs) {
  object made;
  checked(phasetrack_new_tracker(c_list(values).get(), c_list(outputs).get(), &made.d_handle));
  return made;
}

object object::smoother(const settings& values) {
  object made;
  checked(phasetrack_new_smoother(c_list(values).get(), &made.d_handle));
  return made;
}

object object::sweep(const settings& values) {
  object made;
  checked(phasetrack_new_sweep(c_list(values).get(), &made.d_handle));
  return made;
}

object object::recorder(const settings& values) {
  object made;
  checked(phasetrack_private_new_recorder(c_list(values).get(), &made.d_handle));
  return made;
}

object::~object() {
  if (d_handle) phasetrack_free(d_handle);
}

void object::set(const settings& changes) const {
  checked(phasetrack_set(d_handle, c_list(changes).get()));
}

void object::tell(const std::map<std::string, pmt::pmt_t>& fields) const {
  pmt::pmt_t dict = pmt::make_dict();
  for (const auto& [name, field] : fields) dict = pmt::dict_add(dict, pmt::mp(name), field);
  std::string message;
  try {
    message = pmt::serialize_str(dict);
  } catch (const std::exception&) {
    throw std::invalid_argument("it holds a PMT that cannot be serialised.");
  }
  checked(phasetrack_private_tell(d_handle, message.data(), message.size()));
}

pmt::pmt_t object::status() const { return fetch(phasetrack_private_status, d_handle); }

pmt::pmt_t object::next_message() const { return fetch(phasetrack_private_next_message, d_handle); }

double object::get(const std::string& name) const {
  double number;
  checked(phasetrack_get(d_handle, whole(name).c_str(), &number));
  return number;
}

}  // namespace gr::phasetrack
