// The latest status of a run. Readers never wait for the scheduler or its disk. Thread-safe.

#ifndef COORDINATOR_SERVICE_STATUS_BOARD_H_
#define COORDINATOR_SERVICE_STATUS_BOARD_H_

#include <memory>
#include <mutex>

#include "proto/bitrade.pb.h"

namespace bitrade {

class StatusBoard {
 public:
  void Post(v1::RunStatus status) {
    auto posted = std::make_shared<const v1::RunStatus>(std::move(status));
    const std::scoped_lock lock(mutex_);
    status_.swap(posted);
  }

  // Null until the first Post.
  std::shared_ptr<const v1::RunStatus> Read() const {
    const std::scoped_lock lock(mutex_);
    return status_;
  }

 private:
  mutable std::mutex mutex_;
  std::shared_ptr<const v1::RunStatus> status_;
};

}  // namespace bitrade

#endif  // COORDINATOR_SERVICE_STATUS_BOARD_H_
