#include "coordinator/web/metrics.h"

#include <prometheus/metric_family.h>
#include <prometheus/text_serializer.h>

#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "coordinator/web/answers.h"

namespace bitrade {
namespace {

using prometheus::MetricType;
using v1::RunStatus;
using Labels = std::vector<prometheus::ClientMetric::Label>;

// The metrics are a snapshot of the status, so a worker that has gone leaves no stale series.
class Snapshot {
 public:
  // Starts a family; the values that are added next belong to it.
  Snapshot& Gauge(const char* name, const char* help) {
    return Start(name, help, MetricType::Gauge);
  }
  Snapshot& Counter(const char* name, const char* help) {
    return Start(name, help, MetricType::Counter);
  }

  Snapshot& Add(double value, Labels labels = {}) {
    prometheus::ClientMetric& metric = families_.back().metric.emplace_back();
    metric.label = std::move(labels);
    metric.gauge.value = metric.counter.value = value;
    return *this;
  }

  // One series for each of `items`, with the value of its `field`.
  template <typename Items, typename Field>
  void AddEach(const Items& items, Field field) {
    for (const auto& item : items) Add((item.*field)(), LabelsOf(item));
  }

  std::string Text() const { return prometheus::TextSerializer().Serialize(families_); }

 private:
  static Labels LabelsOf(const RunStatus::Size& size) {
    return {{"size", absl::StrCat(size.size())}};
  }

  // Two workers may share a name, but no two series may share their labels.
  static Labels LabelsOf(const RunStatus::WorkerStatus& worker) {
    return {{"worker", worker.name()}, {"id", absl::StrCat(absl::Hex(worker.id()))}};
  }

  Snapshot& Start(const char* name, const char* help, MetricType type) {
    families_.push_back({absl::StrCat("bitrade_", name), help, type, {}});
    return *this;
  }

  std::vector<prometheus::MetricFamily> families_;
};

void AddProgress(const RunStatus& status, Snapshot& metrics) {
  const v1::Run& run = status.run();
  metrics.Gauge("run_info", "What the run is; always 1.")
      .Add(1, {{"engine", run.engine()},
               {"rule", absl::StrCat(run.rule())},
               {"max_size", absl::StrCat(run.max_size())}});
  metrics.Gauge("complete", "1 once every job is finished.").Add(status.complete());
  metrics.Gauge("progress_ratio", "Classes found over classes expected.").Add(status.progress());
  metrics.Gauge("classes_per_second", "Recent throughput.").Add(status.classes_per_second());
  if (status.has_seconds_left()) {
    metrics.Gauge("time_left_seconds", "At the recent throughput.").Add(status.seconds_left());
  }
  metrics.Counter("search_seconds_total", "Search time of all finished jobs.")
      .Add(status.search_seconds());
  metrics.Gauge("write_failing", "1 while the database cannot be written.")
      .Add(!status.write_error().empty());
  metrics.Gauge("stall_seconds", "How long nothing could be stored; 0 unless stalled.")
      .Add(status.stall_seconds());
  metrics.Counter("connections_turned_away_total", "Connections closed for want of descriptors.")
      .Add(status.connections_turned_away());
}

// These are gauges, since a repair can lower a count.
void AddCounts(const RunStatus& status, Snapshot& metrics) {
  using Size = RunStatus::Size;
  const auto& sizes = status.sizes();
  metrics.Gauge("classes", "Classes found so far.").AddEach(sizes, &Size::classes);
  metrics.Gauge("species", "Species found so far.").AddEach(sizes, &Size::species);
  metrics.Gauge("expected_classes", "Classes by the formula.")
      .AddEach(sizes, &Size::expected_classes);
  if (QueryOf(status.run()).selects()) {
    metrics.Gauge("matching_classes", "Classes so far that pass the filter.")
        .AddEach(sizes, &Size::matching_classes);
    metrics.Gauge("matching_species", "Species so far that pass the filter.")
        .AddEach(sizes, &Size::matching_species);
  }
  metrics.Gauge("kept_species", "Species stored in the database.").Add(status.kept_species());
}

void AddQueue(const RunStatus& status, Snapshot& metrics) {
  metrics.Gauge("jobs", "Unfinished jobs.")
      .Add(status.jobs().queued(), {{"state", "queued"}})
      .Add(status.jobs().leased(), {{"state", "leased"}})
      .Add(status.jobs().set_aside(), {{"state", "set_aside"}});
  metrics.Counter("jobs_finished_total", "Finished jobs.").Add(status.jobs().finished());
  metrics.Gauge("workers", "Connected workers.").Add(status.connected_workers());
  metrics.Gauge("threads", "Threads of the connected workers.").Add(status.connected_threads());

  using Worker = RunStatus::WorkerStatus;
  metrics.Gauge("worker_classes_per_second", "A worker's recent throughput.")
      .AddEach(status.workers(), &Worker::classes_per_second);
  metrics.Gauge("worker_silence_seconds", "Time since a worker's last call.")
      .AddEach(status.workers(), &Worker::seconds_since_contact);
}

}  // namespace

std::string RenderMetrics(const RunStatus& status) {
  Snapshot metrics;
  AddProgress(status, metrics);
  AddCounts(status, metrics);
  AddQueue(status, metrics);
  return metrics.Text();
}

}  // namespace bitrade
