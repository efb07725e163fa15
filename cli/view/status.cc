#include "cli/view/status.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "cli/view/results.h"
#include "cli/view/table.h"
#include "common/util/duration.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"
#include "proto/convert.h"
#include "proto/run_standing.h"

namespace bitrade {
namespace {

constexpr int kMinBarWidth = 10;
constexpr int kMaxBarWidth = 40;
// The text beside the bar changes length, and the bar should not.
constexpr int kRoomForText = 54;

// The most rows of each list in the text.
struct RowLimits {
  int workers = 20;
  int set_aside = 10;
  int sizes = 0;
};

// On a screen that is too short, each list in turn gives up rows, down to the number here.
constexpr std::array<std::pair<int RowLimits::*, int>, 6> kCuts = {{{&RowLimits::workers, 4},
                                                                    {&RowLimits::set_aside, 2},
                                                                    {&RowLimits::sizes, 5},
                                                                    {&RowLimits::workers, 0},
                                                                    {&RowLimits::set_aside, 0},
                                                                    {&RowLimits::sizes, 1}}};

std::string Time(double seconds) {
  return FormatDuration(std::chrono::duration<double>(seconds > 0 ? seconds : 0));
}

double Fraction(const v1::RunStatus& status) {
  if (status.complete()) return 1;
  return status.progress() > 0 ? std::min(status.progress(), 0.9999) : 0;
}

Standing StandingOf(const v1::RunStatus& status) {
  if (!status.complete()) return Standing::kUnfinished;
  return IsMiscounted(status) ? Standing::kWrong : Standing::kFinal;
}

// The totals only: a status has no census.
absl::StatusOr<Counts> CountsOf(const RunSpec& run, const v1::RunStatus& status) {
  Result result;
  auto& [found, matched, dissections, histogram] = result;
  ASSIGN_OR_RETURN(dissections, FromProto(status.dissections()));
  ASSIGN_OR_RETURN(histogram, FromProto(status.histogram()));
  Series expected{.name = "expected_classes", .by_size = {}, .from_formula = true};
  for (const v1::RunStatus::Size& size : status.sizes()) {
    const auto n = static_cast<int>(size.size());
    found[n].classes = size.classes();
    found[n].species = size.species();
    matched[n].classes = size.matching_classes();
    matched[n].species = size.matching_species();
    expected.by_size[n] = size.expected_classes();
  }
  Counts counts = CountsOf(run, result, StandingOf(status));
  for (Series& series : counts.series) series.census = nullptr;
  if (!run.query().only_matches) counts.series.push_back(std::move(expected));
  counts.notes.clear();
  return counts;
}

bool IsStuck(const v1::RunStatus& status) {
  return status.jobs().set_aside() > 0 && status.jobs().queued() + status.jobs().leased() == 0;
}

std::string State(const v1::RunStatus& status) {
  if (status.complete()) return "complete";
  if (status.stall_seconds() > 0) return "stalled";
  if (IsStuck(status)) return "stuck";
  return status.coordinator_running() ? "running" : "paused";
}

std::string Summary(const RunSpec& run, const v1::RunStatus& status) {
  std::string text;
  const auto line = [&text](const char* label, const std::string& value) {
    absl::StrAppendFormat(&text, "%-13s%s\n", label, Printable(value));
  };
  const v1::RunStatus::Jobs& jobs = status.jobs();
  line("Run", Describe(run));
  line("State", State(status));
  if (status.coordinator_running()) line("Coordinator", status.coordinator());
  if (status.stall_seconds() > 0) line("STALLED", "for " + StallText(status));
  if (!status.write_error().empty() && status.write_error() != status.stall_cause())
    line("CANNOT WRITE", status.write_error());
  line("Progress", ProgressText(status));
  line("Jobs", absl::StrCat(jobs.finished(), " finished, ", jobs.leased(), " leased, ",
                            jobs.queued(), " queued, ", jobs.set_aside(), " set aside; ",
                            Time(status.search_seconds()), " of search"));
  if (jobs.repairs_pending() + jobs.repairs_done() > 0) {
    line("Repairs", absl::StrCat(jobs.repairs_pending(), " pending, ", jobs.repairs_done(),
                                 " done, of which ", jobs.repairs_changed(), " changed a result"));
  }
  if (run.keep_limit > 0) {
    line("Matches", DescribeKept(run, status.kept_species(), status.kept_truncated()));
  }
  line("Workers", absl::StrCat(status.connected_workers(), " connected, with ",
                               Plural(status.connected_threads(), "thread")));
  if (status.connections_turned_away() > 0) {
    line("Turned away", Plural(status.connections_turned_away(), "connection") +
                            "; raise the coordinator's ulimit -n");
  }
  return text;
}

std::string Others(uint64_t total, size_t shown) {
  if (total <= shown) return "";
  return absl::StrCat("and ", total - shown, " more; --format json lists them\n");
}

std::string SetAsideText(const v1::RunStatus& status, int most) {
  if (status.set_aside().empty()) return "";
  std::string text = "\nSet aside until 'bitrade retry'; the run cannot finish without them:\n";
  const int shown = std::min(status.set_aside_size(), most);
  for (int i = 0; i < shown; ++i) {
    const v1::RunStatus::SetAsideJob& job = status.set_aside(i);
    absl::StrAppend(&text, "job ", job.job_id(), ", after ", Plural(job.attempts(), "attempt"),
                    ": ", Printable(job.reason()), "\n");
  }
  return text + Others(status.jobs().set_aside(), shown);
}

std::string WorkersText(const v1::RunStatus& status, size_t most) {
  if (status.workers().empty() || most == 0) return "";
  Table table{.headings = {"worker", "build", "threads", "jobs", "classes/s", "last_contact"},
              .rows = {},
              .text_columns = 2};
  for (const v1::RunStatus::WorkerStatus& worker : status.workers()) {
    if (table.rows.size() == most) break;
    table.rows.push_back({Printable(worker.name()), Printable(worker.build()),
                          std::to_string(worker.threads()), std::to_string(worker.jobs_finished()),
                          Abbreviated(worker.classes_per_second()),
                          absl::StrCat(worker.connected() ? "" : "silent, ",
                                       Time(worker.seconds_since_contact()), " ago")});
  }
  return "\n" + AsText(table) + Others(status.workers_size(), table.rows.size());
}

// Keeps the last `most` rows of each table of counts. A row is a line that starts with a size.
std::string LargestSizes(const std::string& counts, int most) {
  std::vector<std::string> lines = absl::StrSplit(counts, '\n');
  const auto is_row = [](const std::string& line) {
    const absl::string_view rest = absl::StripLeadingAsciiWhitespace(line);
    return !rest.empty() && absl::ascii_isdigit(rest.front());
  };
  for (auto row = lines.begin(); (row = std::find_if(row, lines.end(), is_row)) != lines.end();) {
    // For a single row, the mark would save nothing.
    if (const auto cut = std::find_if_not(row, lines.end(), is_row) - row - most; cut > 1) {
      *row = absl::StrCat(" ... ", cut, " earlier rows are not shown");
      row = lines.erase(row + 1, row + cut);
    }
    row = std::find_if_not(row, lines.end(), is_row);
  }
  return absl::StrJoin(lines, "\n");
}

}  // namespace

std::string ProgressText(const v1::RunStatus& status) {
  // Rounded down, with a margin for the product's own rounding.
  const double percent = std::floor(Fraction(status) * 10000 + 1e-6) / 100;
  std::string text =
      status.progress_unknown()
          ? Abbreviated(static_cast<double>(status.classes_found())) +
                " classes, with no formula to check them"
          : absl::StrFormat("%.2f%% of %s classes", percent,
                            Abbreviated(static_cast<double>(status.classes_expected())));
  if (status.complete() || !status.coordinator_running()) return text;
  if (status.stall_seconds() > 0)
    return absl::StrCat(text, ", stalled for ", Time(status.stall_seconds()));
  absl::StrAppend(&text, ", ", Abbreviated(status.classes_per_second()), "/s");
  if (status.has_seconds_left()) absl::StrAppend(&text, ", ", Time(status.seconds_left()), " left");
  return text;
}

std::string StallText(const v1::RunStatus& status) {
  return absl::StrCat(Time(status.stall_seconds()), ": ", status.stall_cause());
}

std::string ProgressBar(const v1::RunStatus& status, int width) {
  std::string line = ProgressText(status);
  if (const int cells = std::min(width - kRoomForText, kMaxBarWidth); cells >= kMinBarWidth) {
    const auto filled = static_cast<size_t>(Fraction(status) * cells);
    line =
        absl::StrCat("[", std::string(filled, '#'), std::string(cells - filled, '-'), "] ", line);
  }
  return line.substr(0, std::max(width - 1, 0));
}

absl::StatusOr<std::string> StatusText(const v1::RunStatus& status, int max_lines) {
  ASSIGN_OR_RETURN(const RunSpec run, FromProto(status.run()));
  ASSIGN_OR_RETURN(const Counts so_far, CountsOf(run, status));
  ASSIGN_OR_RETURN(std::string counts, CountsText(so_far, CountsFormat()));
  if (const uint64_t hidden = status.histogram_rows() - so_far.histogram.rows.size(); hidden > 0) {
    absl::StrAppend(&counts, "and ", Plural(hidden, "more row"),
                    "; 'bitrade results' shows them all\n");
  }
  RowLimits rows{.sizes = static_cast<int>(std::ranges::count(counts, '\n'))};
  const auto text = [&] {
    return absl::StrCat(Summary(run, status), SetAsideText(status, rows.set_aside),
                        WorkersText(status, rows.workers), "\n", LargestSizes(counts, rows.sizes));
  };
  for (const auto& [list, least] : kCuts) {
    while (rows.*list > least && std::ranges::count(text(), '\n') > max_lines) --(rows.*list);
  }
  return text();
}

absl::StatusOr<std::string> StatusJson(const v1::RunStatus& status) {
  ASSIGN_OR_RETURN(const RunSpec run, FromProto(status.run()));
  std::vector<JsonObject> set_aside;
  for (const v1::RunStatus::SetAsideJob& job : status.set_aside()) {
    set_aside.emplace_back()
        .Integer("job", job.job_id())
        .Integer("attempts", job.attempts())
        .Text("reason", job.reason());
  }
  std::vector<JsonObject> workers;
  for (const v1::RunStatus::WorkerStatus& worker : status.workers()) {
    workers.emplace_back()
        .Text("name", worker.name())
        .Text("build", worker.build())
        .Integer("threads", worker.threads())
        .Integer("leases", worker.leases())
        .Integer("jobs_finished", worker.jobs_finished())
        .Real("classes_per_second", worker.classes_per_second())
        .Real("seconds_since_contact", worker.seconds_since_contact())
        .Boolean("connected", worker.connected());
  }
  const v1::RunStatus::Jobs& jobs = status.jobs();
  ASSIGN_OR_RETURN(const Counts counts, CountsOf(run, status));
  JsonObject json = CountsJson(counts, "");
  if (counts.histogram.present()) json.Integer("histogram_rows", status.histogram_rows());
  AddRunToJson(run, status.kept_species(), status.kept_truncated(), json);
  json.Text("state", State(status))
      .Real("progress", status.progress_unknown() && !status.complete()
                            ? std::nullopt
                            : std::optional(status.progress()))
      .Count("classes_found", status.classes_found())
      .Count("classes_expected", status.classes_expected())
      .Real("classes_per_second", status.classes_per_second())
      .Real("seconds_left",
            status.has_seconds_left() ? std::optional(status.seconds_left()) : std::nullopt)
      .Real("search_seconds", status.search_seconds())
      .Object("jobs", JsonObject()
                          .Integer("queued", jobs.queued())
                          .Integer("leased", jobs.leased())
                          .Integer("finished", jobs.finished())
                          .Integer("set_aside", jobs.set_aside())
                          .Integer("repairs_pending", jobs.repairs_pending())
                          .Integer("repairs_done", jobs.repairs_done())
                          .Integer("repairs_changed", jobs.repairs_changed()))
      .Array("set_aside", set_aside)
      .Integer("connected_workers", status.connected_workers())
      .Integer("connected_threads", status.connected_threads())
      .Array("workers", workers)
      .Boolean("coordinator_running", status.coordinator_running())
      .Text("coordinator", status.coordinator())
      .Text("write_error", status.write_error());
  if (status.stall_seconds() > 0) {
    json.Real("stall_seconds", status.stall_seconds()).Text("stall_cause", status.stall_cause());
  }
  if (status.connections_turned_away() > 0) {
    json.Integer("connections_turned_away", status.connections_turned_away());
  }
  return json.ToString() + "\n";
}

}  // namespace bitrade
