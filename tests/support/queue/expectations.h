// What the GoogleTest files of the queue share.

#ifndef TESTS_SUPPORT_QUEUE_EXPECTATIONS_H_
#define TESTS_SUPPORT_QUEUE_EXPECTATIONS_H_

#include <gtest/gtest.h>
#include <unistd.h>

#include <string>

#include "absl/status/status.h"

namespace bitrade {

// Whether `status` has `code`, and a message of one line that holds `words`.
inline testing::AssertionResult Fails(const absl::Status& status, absl::StatusCode code,
                                      const std::string& words) {
  const std::string message(status.message());
  if (status.code() == code && message.find(words) != std::string::npos &&
      message.find('\n') == std::string::npos) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << status << " is not " << code << " with '" << words << "'";
}

// A path in the test's own folder at which there is no file.
inline std::string NewPath() {
  static int count = 0;
  return testing::TempDir() + "/run-" + std::to_string(getpid()) + "-" + std::to_string(++count) +
         ".db";
}

}  // namespace bitrade

#endif  // TESTS_SUPPORT_QUEUE_EXPECTATIONS_H_
