// Calls a coordinator over gRPC. The access file is read again for each new connection, so the
// coordinator may come back anywhere. Thread-safe.

#ifndef WORKER_REMOTE_LINK_H_
#define WORKER_REMOTE_LINK_H_

#include <memory>
#include <optional>
#include <string>

#include "common/access/access_file.h"
#include "common/util/address.h"
#include "worker/coordinator_link.h"

namespace bitrade {

struct RemoteOptions {
  std::string access_file;
  std::optional<Address> address{};  // Overrides the one in the file.
  bool use_proxy = false;            // Whether to obey https_proxy and its like.
};

// Beside the protocol's own errors, a call may give:
//   Unavailable       there is no access file yet, or nobody answers
//   InvalidArgument   the file is not an access file
//   Unauthenticated   the coordinator at the address is not the one that the file was made for
//   PermissionDenied  the file holds a status-only token
class RemoteLink : public CoordinatorLink {
 public:
  // Connects only when a call needs it.
  static std::unique_ptr<RemoteLink> Create(RemoteOptions options);

  using CoordinatorLink::Call;
  virtual absl::StatusOr<v1::RunStatus> Call(const v1::GetStatusRequest& request,
                                             const CallLimits& limits) = 0;
  virtual absl::StatusOr<v1::RetryResponse> Call(const v1::RetryRequest& request,
                                                 const CallLimits& limits) = 0;
  virtual absl::StatusOr<v1::RepairResponse> Call(const v1::RepairRequest& request,
                                                  const CallLimits& limits) = 0;
};

}  // namespace bitrade

#endif  // WORKER_REMOTE_LINK_H_
