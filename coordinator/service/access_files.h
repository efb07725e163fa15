// The files through which a run is reached: the coordinator's key file, the access file, and
// perhaps a second one that allows only the status. Not thread-safe.

#ifndef COORDINATOR_SERVICE_ACCESS_FILES_H_
#define COORDINATOR_SERVICE_ACCESS_FILES_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/access/access_file.h"
#include "coordinator/service/credentials.h"

namespace bitrade {

struct AccessOptions {
  std::string key_file;
  std::string access_file;
  std::string status_access_file;  // May be empty.
  bool plaintext = false;
};

class AccessFiles {
 public:
  // Reads the key file, or makes credentials if there is none. Writes nothing. InvalidArgument if a
  // file is not ours to replace, cannot be written, or is named twice or as `database`.
  static absl::StatusOr<AccessFiles> Prepare(const AccessOptions& options,
                                             const std::string& database);

  const Credentials& credentials() const { return credentials_; }

  // Where the access file said that a coordinator with these credentials was.
  const std::optional<Address>& previous_address() const { return previous_address_; }

  // Writes the files. One that cannot be written will do if it holds the right credentials, as a
  // mounted secret does.
  absl::Status Publish(const Address& address, const std::vector<Address>& other_addresses = {});

  // Tells workers, if the access file exists and can be written, that a coordinator is on its way.
  void MarkWaiting() const;

  // Tells the readers of those access files that exist and can be written where the results are.
  void MarkComplete(const std::string& database) const;

 private:
  struct File {
    std::string path;
    Access access;
  };

  // What is in the file now, if it holds the right credentials.
  static std::optional<Access> ReadIfCurrent(const File& file);

  Credentials credentials_;
  std::string unwritten_key_file_;
  std::vector<File> files_;
  std::optional<Address> previous_address_;
};

// What to tell clients of a coordinator that listens on `listen`. Each part of `advertise` that is
// given stands; a host that means "every address" becomes this host's name.
Address AdvertisedAddress(const Address& listen, const Address& advertise);

// Where else clients may try: the addresses of this host's interfaces, if the coordinator listens
// on all of them and the user has named none.
std::vector<Address> OtherAddresses(const Address& listen, const Address& advertise);

}  // namespace bitrade

#endif  // COORDINATOR_SERVICE_ACCESS_FILES_H_
