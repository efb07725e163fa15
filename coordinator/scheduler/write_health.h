// Decides what a failure of the ledger means: wait, recover, or stop. Not thread-safe.

#ifndef COORDINATOR_SCHEDULER_WRITE_HEALTH_H_
#define COORDINATOR_SCHEDULER_WRITE_HEALTH_H_

#include "absl/status/status.h"
#include "absl/time/time.h"

namespace bitrade {

class WriteHealth {
 public:
  explicit WriteHealth(absl::Duration patience) : patience_(patience) {}

  // A call of the ledger began at `start`, and has just ended with `status`.
  void Record(const absl::Status& status, absl::Duration start, absl::Duration now) {
    if (!status.ok()) error_ = status;
    if (absl::IsDataLoss(status) || absl::IsFailedPrecondition(status)) fatal_ = true;
    // A reader, such as a backup, may take as long as it needs.
    if (absl::IsAborted(status)) return;
    // Failures are one spell unless there is calm between them, and a wait for the disk is not
    // calm.
    calm_since_ += now - start;
    if (status.ok()) return;
    if (now - calm_since_ > patience_) first_failure_ = now;
    calm_since_ = now;
    if (now - first_failure_ >= patience_) fatal_ = true;
  }

  // On a full disk, small writes may succeed while reports fail, so only a report clears the
  // record.
  void Recovered() { error_ = absl::OkStatus(); }
  void StoredReport() { calm_since_ = -absl::InfiniteDuration(); }

  // Not OK from a failure until the ledger has recovered.
  const absl::Status& error() const { return error_; }
  bool fatal() const { return fatal_; }

 private:
  const absl::Duration patience_;
  absl::Status error_;
  bool fatal_ = false;
  absl::Duration first_failure_;
  absl::Duration calm_since_ = -absl::InfiniteDuration();
};

}  // namespace bitrade

#endif  // COORDINATOR_SCHEDULER_WRITE_HEALTH_H_
