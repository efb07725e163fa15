#include "coordinator/web/page.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "common/util/duration.h"
#include "common/util/text.h"
#include "coordinator/web/answers.h"
#include "coordinator/web/chart.h"
#include "coordinator/web/html.h"
#include "coordinator/web/page_parts.h"
#include "proto/run_standing.h"

namespace bitrade {
namespace {

using v1::RunStatus;

std::string Time(double seconds) { return FormatDuration(std::chrono::duration<double>(seconds)); }

// Rounded down, so that an unfinished run never reads 100%.
std::string Percentage(const RunStatus& status) {
  if (status.progress_unknown() && !status.complete()) return "unknown";
  const double hundredths = std::floor(status.progress() * 10000);
  return absl::StrFormat("%.2f%%",
                         (status.complete() ? hundredths : std::min(hundredths, 9999.)) / 100);
}

Html Badge(const RunStatus& status) {
  const auto badge = [](const char* tone, const char* text) {
    return Html::Markup("<span id='state' class='badge $0'>$1</span>", tone, text);
  };
  if (IsMiscounted(status)) return badge("bad", "Wrong count");
  if (status.complete()) return badge("good", "Complete");
  if (!status.write_error().empty()) return badge("bad", "Cannot write");
  if (status.stall_seconds() > 0) return badge("bad", "Stalled");
  if (status.jobs().queued() + status.jobs().leased() == 0 && status.jobs().set_aside() > 0) {
    return badge("bad", "Only set-aside jobs remain");
  }
  if (status.connected_workers() == 0) return badge("idle", "Waiting for workers");
  return badge("good", "Running");
}

std::string Description(const v1::Run& run, const Query& query) {
  return absl::StrCat(run.engine(), " engine, rule ", run.rule(),
                      query.empty() ? "" : " · " + ToString(query));
}

Html Alerts(const RunStatus& status) {
  Html alerts;
  const auto add = [&](const std::string& text) {
    alerts += Html::Markup("<p class='alert'>$0</p>", text);
  };
  if (IsMiscounted(status)) add("A class count disagrees with the formula. Run bitrade verify.");
  if (!status.write_error().empty()) {
    add("The database cannot be written: " + Printable(status.write_error()));
  }
  if (status.stall_seconds() > 0) {
    add(absl::StrCat("The coordinator has been stalled for ", Time(status.stall_seconds()), ": ",
                     Printable(status.stall_cause())));
  }
  if (status.connections_turned_away() > 0) {
    add(absl::StrCat("The coordinator has turned away ",
                     Plural(status.connections_turned_away(), "connection"),
                     ". Raise its limit on open files (ulimit -n)."));
  }
  if (status.kept_truncated()) {
    add(absl::StrCat("More species matched than the ", Grouped(status.run().keep_limit()),
                     " that this run keeps. The counts include them all."));
  }
  return alerts;
}

Html Tile(const char* id, const char* label, const std::string& value, const std::string& note) {
  return Html::Markup("<div id='$0'><dt>$1</dt><dd class='figure'>$2</dd><dd>$3</dd></div>", id,
                      label, value, note);
}

Html Summary(const RunStatus& status) {
  const std::string time_left = status.complete()           ? "none"
                                : status.has_seconds_left() ? Time(status.seconds_left())
                                                            : "unknown";
  Html tiles = Tile("progress", "Progress", Percentage(status),
                    Abbreviated(status.classes_found()) +
                        (status.progress_unknown()
                             ? " classes; no formula can check this run"
                             : " of " + Abbreviated(status.classes_expected()) + " classes"));
  tiles +=
      Tile("time-left", "Time left", time_left, Time(status.search_seconds()) + " of search done");
  tiles += Tile("rate", "Throughput", Abbreviated(status.classes_per_second()), "classes a second");
  tiles += Tile("connected", "Workers", Grouped(status.connected_workers()),
                Plural(status.connected_threads(), "thread"));
  tiles += Tile("jobs", "Jobs finished", Grouped(status.jobs().finished()),
                absl::StrCat(Grouped(status.jobs().leased()), " leased, ",
                             Grouped(status.jobs().queued()), " queued"));
  return Html::Markup("<section><dl>$0</dl><progress value='$1'></progress></section>", tiles,
                      absl::StrCat(status.progress()));
}

Html Sizes(const RunStatus& status, const Query& query) {
  const bool filtered = query.selects();
  Html headings = Html::Markup("<th>Size</th><th>Species$0</th><th>Classes$0</th>",
                               status.complete() ? "" : " so far");
  headings += Html::Markup("<th>Classes by formula</th>");
  if (filtered) headings += Html::Markup("<th>Matching species</th><th>Matching classes</th>");
  headings += Html::Markup("<th class='text'>Found</th>");

  // The largest size is most of the work, so it comes first.
  Html rows;
  for (auto size = status.sizes().rbegin(); size != status.sizes().rend(); ++size) {
    const Html matching =
        filtered ? Html::Markup("<td>$0</td><td>$1</td>", Grouped(size->matching_species()),
                                Grouped(size->matching_classes()))
                 : Html();
    const double found = size->expected_classes() == 0
                             ? 1
                             : static_cast<double>(size->classes()) / size->expected_classes();
    rows += Html::Markup(
        "<tr><td>$0</td><td>$1</td><td>$2</td><td class='quiet'>$3</td>$4"
        "<td class='bar'><progress value='$5'></progress></td></tr>\n",
        Grouped(size->size()), Grouped(size->species()), Grouped(size->classes()),
        Grouped(size->expected_classes()), matching, absl::StrCat(found));
  }
  std::string note = status.complete() ? "" : "not final until the run is complete";
  if (status.run().keep_limit() > 0) {
    absl::StrAppend(&note, note.empty() ? "" : " · ", Grouped(status.kept_species()),
                    " species kept");
  }
  return Section("sizes", "Counts by size", note, Table(headings, rows));
}

Html Workers(const RunStatus& status) {
  if (status.workers().empty()) {
    return Section("workers", "Workers", "", Html::Markup("<p class='empty'>None.</p>"));
  }
  Html rows;
  for (const RunStatus::WorkerStatus& worker : status.workers()) {
    rows += Html::Markup(
        "<tr class='$0'><td class='text name'><bdi>$1</bdi></td>"
        "<td class='text quiet'><bdi>$2</bdi></td><td>$3</td><td>$4</td><td>$5</td>"
        "<td>$6 ago$7</td></tr>\n",
        worker.connected() ? "connected" : "silent", Printable(worker.name()),
        Printable(worker.build()), Grouped(worker.threads()), Grouped(worker.jobs_finished()),
        Abbreviated(worker.classes_per_second()), Time(worker.seconds_since_contact()),
        worker.connected() ? "" : ", silent");
  }
  const bool cut = status.connected_workers() > static_cast<uint32_t>(status.workers_size());
  return Section("workers", "Workers", cut ? "the first " + Grouped(status.workers_size()) : "",
                 Table(Html::Markup("<th class='text'>Name</th><th class='text'>Build</th>"
                                    "<th>Threads</th><th>Jobs</th><th>Classes a second</th>"
                                    "<th>Last contact</th>"),
                       rows));
}

Html SetAside(const RunStatus& status) {
  if (status.jobs().set_aside() == 0) return {};
  Html rows;
  for (const RunStatus::SetAsideJob& job : status.set_aside()) {
    rows +=
        Html::Markup("<tr><td>$0</td><td>$1</td><td class='text'><bdi>$2</bdi></td></tr>\n",
                     absl::StrCat(job.job_id()), Grouped(job.attempts()), Printable(job.reason()));
  }
  return Section(
      "set-aside", "Jobs set aside",
      Grouped(status.jobs().set_aside()) + " in all; the run cannot finish without bitrade retry",
      Table(Html::Markup("<th>Job</th><th>Attempts</th><th class='text'>Last failure</th>"), rows));
}

}  // namespace

std::string RenderPage(const RunStatus& status) {
  const Query query = QueryOf(status.run());
  Html sections = Alerts(status);
  sections += Summary(status);
  sections += SetAside(status);
  sections += Section("throughput", "Throughput", "classes a second", ThroughputChart(status));
  sections += Workers(status);
  sections += query.only_matches ? MatchesTable(status, query) : Sizes(status, query);
  sections += AnswerSections(status, query);
  return Html::Markup(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>$0 · bitrade to size $1</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="page.css">
<script src="page.js" defer></script>
<noscript><meta http-equiv="refresh" content="10"></noscript>
</head>
<body>
<p id="offline" role="status" hidden></p>
<main>
<header><h1>Spherical latin bitrades to size $1</h1>$2<p>$3</p></header>
$4
<footer>Coordinator $5 · $6 set aside · <a href="metrics">Prometheus metrics</a></footer>
</main>
</body>
</html>
)",
                      Percentage(status), Grouped(status.run().max_size()), Badge(status),
                      Description(status.run(), query), sections, Printable(status.coordinator()),
                      Plural(status.jobs().set_aside(), "job"))
      .markup();
}

}  // namespace bitrade
