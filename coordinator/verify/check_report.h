// The outcome of one of verify's checks. A plain value.

#ifndef COORDINATOR_VERIFY_CHECK_REPORT_H_
#define COORDINATOR_VERIFY_CHECK_REPORT_H_

#include <cstddef>
#include <string>
#include <utility>

namespace bitrade {

class CheckReport {
 public:
  explicit CheckReport(std::string name) : name_(std::move(name)) {}

  void AddFault(const std::string& fault) {
    if (++faults_ <= kFaultsShown) faults_shown_ += (faults_ == 1 ? "" : "; ") + fault;
  }
  // What was shown, if no fault is found.
  void set_success(std::string text) { success_ = std::move(text); }
  // What to do, if one is.
  void set_advice(std::string text) { advice_ = std::move(text); }

  const std::string& name() const { return name_; }
  bool passed() const { return faults_ == 0; }

  // One line.
  std::string detail() const {
    if (passed()) return success_;
    std::string text = faults_shown_;
    if (faults_ > kFaultsShown) text += "; and " + std::to_string(faults_ - kFaultsShown) + " more";
    return advice_.empty() ? text : text + "; " + advice_;
  }

 private:
  static constexpr size_t kFaultsShown = 5;

  std::string name_;
  std::string success_;
  std::string advice_;
  std::string faults_shown_;
  size_t faults_ = 0;
};

}  // namespace bitrade

#endif  // COORDINATOR_VERIFY_CHECK_REPORT_H_
