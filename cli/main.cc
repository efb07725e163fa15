#include <malloc.h>
#include <openssl/crypto.h>
#include <openssl/ssl.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <iostream>
#include <system_error>

#include "absl/strings/str_cat.h"
#include "cli/flags/command_line.h"
#include "cli/flags/help.h"
#include "common/util/host_limits.h"
#include "common/util/text.h"
#include "launcher/launcher.h"

namespace bitrade {
namespace {

absl::Status RunCommandLine(int argc, const char* const* argv) {
  const auto invocation = ParseCommandLine(argc, argv);
  if (!invocation.ok()) return invocation.status();
  if (invocation->command != nullptr) return invocation->command->Run();
  const auto text = invocation->help.empty() ? VersionText() : invocation->help;
  if (text.ok()) std::cout << *text;
  return text.status();
}

// A TLS connection would keep 33 kB of buffers while idle, and a coordinator has thousands. gRPC
// has no setting for that, but OpenSSL calls this for each context, whose mode its connections
// take.
void ReleaseIdleBuffers(void* context, void* /*data*/, CRYPTO_EX_DATA* /*all_data*/, int /*index*/,
                        long /*number*/, void* /*argument*/) {
  SSL_CTX_set_mode(static_cast<SSL_CTX*>(context), SSL_MODE_RELEASE_BUFFERS);
}

absl::Status FlushOutput() {
  errno = 0;
  if (std::cout.flush() && std::fflush(stdout) == 0 && std::ferror(stdout) == 0) {
    return absl::OkStatus();
  }
  // The cause is known only if it was this flush that failed.
  const std::string cause = errno == 0 ? "" : ": " + std::generic_category().message(errno);
  return absl::DataLossError(absl::StrCat("could not write to standard output", cause));
}

}  // namespace
}  // namespace bitrade

int main(int argc, char** argv) {
  bitrade::LiveWithinHostLimits();
  // A job frees memory that the next one needs. Left to itself, the allocator would give it back to
  // the kernel and fault it in again.
  mallopt(M_MMAP_THRESHOLD, 1 << 20);
  mallopt(M_TRIM_THRESHOLD, 2 << 20);
  // gRPC's threads may still be closing a connection as the process exits.
  OPENSSL_init_crypto(OPENSSL_INIT_NO_ATEXIT, nullptr);
  SSL_CTX_get_ex_new_index(0, nullptr, bitrade::ReleaseIdleBuffers, nullptr, nullptr);
  // End quietly under `| head`, even if the parent process ignores the signal.
  (void)std::signal(SIGPIPE, SIG_DFL);
  // A file size limit is then a failed write, which is reported like a full disk.
  (void)std::signal(SIGXFSZ, SIG_IGN);

  if (bitrade::launcher::IsCalled(argc, argv)) return bitrade::launcher::Main(argc, argv);
  absl::Status status = bitrade::RunCommandLine(argc, argv);
  status.Update(bitrade::FlushOutput());
  if (status.ok()) return 0;
  std::cerr << "bitrade: " << bitrade::Printable(std::string(status.message())) << '\n';
  return absl::IsInvalidArgument(status) ? 2 : 1;
}
