#include <sys/ioctl.h>
#include <unistd.h>

#include <iostream>
#include <thread>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "cli/flags/command.h"
#include "cli/flags/remote_flags.h"
#include "cli/flags/shared_flags.h"
#include "cli/view/status.h"
#include "common/access/access_file.h"
#include "common/util/log.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"
#include "coordinator/ledger/ledger_reader.h"

namespace bitrade {
namespace {

// The lines that can be drawn without scrolling.
int ScreenLines() {
  winsize size{};
  return (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 1 ? size.ws_row : 24) - 1;
}

// `line`, or as much of it as fits the screen, ended by a mark.
std::string Clipped(const std::string& line, int width) {
  absl::string_view rest = line;
  for (int column = 1; column < width && !rest.empty(); ++column) TakeCodePoint(rest);
  const size_t fitting = line.size() - rest.size();
  if (!rest.empty()) TakeCodePoint(rest);
  return rest.empty() ? line : line.substr(0, fitting) + ">";
}

// Draws `text` over the screen, cut to its size so that nothing scrolls.
void Redraw(const std::string& text) {
  std::vector<std::string> lines = absl::StrSplit(text, '\n');
  lines.pop_back();
  if (const int most = ScreenLines(); std::ssize(lines) > most) {
    lines.resize(most);
    lines.back() = "... the window is too short for the rest";
  }
  const int width = TerminalWidth(STDOUT_FILENO);
  // Home, and no wrapping; each line erases what was there.
  std::string screen = "\x1b[H\x1b[?7l";
  for (const std::string& line : lines)
    absl::StrAppend(&screen, "\x1b[K", Clipped(line, width), "\n");
  std::cout << screen << "\x1b[?7h\x1b[J";
}

absl::Status CheckHealthy(const v1::RunStatus& status) {
  if (status.stall_seconds() > 0) {
    return absl::UnavailableError("the coordinator has stalled for " + StallText(status));
  }
  if (status.coordinator_running() || status.complete()) return absl::OkStatus();
  return absl::UnavailableError("no coordinator is running");
}

class StatusCommand : public Command {
  void DeclareFlags(Flags& flags) override {
    remote_.Declare(flags);
    DeclareDatabaseFlag(flags, database_);
    flags.Choice("--format", {"table", "json"}, format_, "How to print the status");
    flags.Switch("--watch", watch_, "Show it again and again, until the run is complete");
    flags.Switch("--probe", probe_,
                 "Exit 1 unless the coordinator is running and can store results");
    flags.Time("--interval", interval_, std::chrono::milliseconds(10),
               "The time between two looks of --watch");
  }

  absl::Status Run() override {
    if (remote_.given() != database_.empty()) {
      return absl::InvalidArgumentError(
          "give either --access-file FILE, to ask the coordinator, or --db FILE, to read the run");
    }
    if (remote_.given()) {
      ASSIGN_OR_RETURN(link_, remote_.Connect());
    }
    while (true) {
      const auto status = Read();
      if (!status.ok() && !(watch_ && IsTransient(status.status()))) return status.status();
      const bool last = !watch_ || (status.ok() && status->complete());
      RETURN_IF_ERROR(Show(status, last));
      if (probe_ && status.ok()) RETURN_IF_ERROR(CheckHealthy(*status));
      if (last || !std::cout.flush()) return absl::OkStatus();
      std::this_thread::sleep_for(interval_);
    }
  }

  static absl::StatusOr<v1::RunStatus> ReadDatabase(const std::string& path) {
    ASSIGN_OR_RETURN(const auto reader, LedgerReader::Open(path));
    return reader->ReadStatus();
  }

  absl::StatusOr<v1::RunStatus> Read() const {
    if (link_ == nullptr) return ReadDatabase(database_);
    auto status = link_->Call(v1::GetStatusRequest(), remote_.timeout());
    if (status.ok()) return status;
    const auto access = ReadAccessFile(remote_.access_file());
    if (!access.ok() || !access->complete) return status;
    status = ReadDatabase(access->database);
    if (status.ok()) return status;
    return absl::FailedPreconditionError(absl::StrCat(
        "the run is complete and its coordinator has left; on its host, use 'bitrade results --db ",
        access->database, "'"));
  }

  absl::Status Show(const absl::StatusOr<v1::RunStatus>& status, bool last) {
    const bool on_screen = watch_ && format_ == "table" && TerminalWidth(STDOUT_FILENO) > 0;
    if (!status.ok()) {
      const std::string problem = absl::StrCat(status.status().message(), "; still trying");
      if (on_screen) Redraw(Printable(problem) + "\n");
      if (!on_screen && !std::exchange(away_, true)) LogWarning(problem);
      return absl::OkStatus();
    }
    away_ = false;
    ASSIGN_OR_RETURN(const std::string text, format_ == "json" ? StatusJson(*status)
                                             : on_screen && !last
                                                 ? StatusText(*status, ScreenLines())
                                                 : StatusText(*status));
    if (on_screen) Redraw(last ? "" : text);
    if (!on_screen || last) std::cout << text << (last || format_ == "json" ? "" : "\n");
    return absl::OkStatus();
  }

  RemoteFlags remote_;
  std::string database_;
  std::string format_ = "table";
  bool watch_ = false;
  bool probe_ = false;
  std::chrono::nanoseconds interval_ = std::chrono::seconds(1);
  std::unique_ptr<RemoteLink> link_;
  bool away_ = false;
};

const CommandRegistration kStatus = Register<StatusCommand>(
    "status", "Show a run's progress, its workers and the counts so far",
    R"(With --access-file it asks the coordinator, and exits 1 if there is no answer. With --db it reads
the database, from any host, whether or not a coordinator is running.

Examples:
  bitrade status --access-file run.access --watch
  bitrade status --db run.db --format json
)");

}  // namespace
}  // namespace bitrade
