#include "proto/convert.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"

namespace bitrade {
namespace {

using Strings = google::protobuf::RepeatedPtrField<std::string>;

constexpr uint64_t kMaxInt = std::numeric_limits<int>::max();
// A year. It stands for "no limit", and keeps sums of durations far from overflow.
constexpr double kMaxSeconds = 366 * 24 * 3600.0;

absl::Status CheckRange(const char* what, uint64_t value, uint64_t least, uint64_t most) {
  if (value >= least && value <= most) return absl::OkStatus();
  return absl::InvalidArgumentError(
      absl::StrCat(what, " is ", value, ", not from ", least, " to ", most));
}

absl::Status CheckName(const char* what, const std::string& name) {
  if (name.size() <= kMaxNameBytes && std::ranges::none_of(name, absl::ascii_iscntrl) &&
      IsUtf8(name)) {
    return absl::OkStatus();
  }
  return absl::InvalidArgumentError(absl::StrCat(what, " must be at most ", kMaxNameBytes,
                                                 " bytes of UTF-8, without control characters"));
}

absl::StatusOr<absl::Duration> ToDuration(const char* what, double seconds) {
  if (seconds >= 0 && seconds <= kMaxSeconds) return absl::Seconds(seconds);
  return absl::InvalidArgumentError(
      absl::StrCat(what, " is ", seconds, " seconds, not from 0 to a year"));
}

absl::StatusOr<std::vector<Node>> ToNodes(const char* what, const Strings& nodes, size_t least,
                                          size_t most) {
  RETURN_IF_ERROR(CheckRange(what, nodes.size(), least, most));
  for (const std::string& node : nodes) {
    RETURN_IF_ERROR(CheckRange("the length of a node", node.size(), 1, kMaxNodeBytes));
  }
  return std::vector<Node>(nodes.begin(), nodes.end());
}

// Enters one line of a breakdown, taking its classes from those that are not yet accounted for.
template <typename Key>
bool Enter(const Key& key, uint64_t classes, std::map<Key, uint64_t>& counts, uint64_t& left) {
  if (classes == 0 || classes > left) return false;
  left -= classes;
  const size_t before = counts.size();
  counts.emplace_hint(counts.end(), key, classes);
  return counts.size() > before;
}

absl::StatusOr<Census> ToCensus(const v1::Census& message) {
  const uint32_t size = message.size();
  RETURN_IF_ERROR(CheckRange("a size in the tally", size, kMinSize, kMaxSize));
  const auto impossible = [size](const char* what) {
    return absl::InvalidArgumentError(
        absl::StrCat("the tally at size ", size, " has an impossible ", what));
  };
  Census census;
  census.species = message.species();
  census.classes = message.classes();
  if (census.classes == 0 || census.species > census.classes) return impossible("total");

  uint64_t left = census.classes;
  for (const auto& line : message.by_shape()) {
    if (line.rows() < 2 || line.columns() < 2 || uint64_t{line.rows()} + line.columns() > size) {
      return impossible("shape");
    }
    const int rows = static_cast<int>(line.rows());
    const int columns = static_cast<int>(line.columns());
    const Shape shape{rows, columns, static_cast<int>(size) + 2 - rows - columns};
    if (!Enter(shape, line.classes(), census.by_shape, left)) return impossible("count by shape");
  }
  if (left != 0) return impossible("count by shape");

  left = census.classes;
  for (const auto& line : message.by_automorphisms()) {
    const uint32_t order = line.automorphisms();
    if (order == 0 || size % order != 0) return impossible("automorphism order");
    if (!Enter(static_cast<int>(order), line.classes(), census.by_automorphisms, left)) {
      return impossible("count by automorphisms");
    }
  }
  if (left != 0) return impossible("count by automorphisms");
  return census;
}

absl::StatusOr<FilterSpec> ToFilter(const v1::Filter& message) {
  FilterSpec filter;
  if (message.has_shape()) {
    const v1::Shape& shape = message.shape();
    for (const uint32_t side : {shape.rows(), shape.columns(), shape.symbols()}) {
      RETURN_IF_ERROR(CheckRange("a side of the filter's shape", side, 0, kMaxInt));
    }
    filter.shape = Shape{static_cast<int>(shape.rows()), static_cast<int>(shape.columns()),
                         static_cast<int>(shape.symbols())};
  }
  RETURN_IF_ERROR(
      CheckRange("the least automorphism order", message.min_automorphisms(), 0, kMaxInt));
  RETURN_IF_ERROR(CheckName("the filter's name", message.name()));
  filter.min_automorphisms = static_cast<int>(message.min_automorphisms());
  filter.four_connected = message.four_connected();
  filter.name = message.name();
  filter.version = message.version();
  return filter;
}

}  // namespace

v1::Run ToProto(const RunSpec& run) {
  v1::Run message;
  message.set_engine(ToString(run.search.engine));
  message.set_rule(run.search.rule);
  message.set_max_size(run.search.max_size);
  message.set_keep_limit(run.keep_limit);
  if (run.filter.empty()) return message;

  v1::Filter& filter = *message.mutable_filter();
  if (const std::optional<Shape>& shape = run.filter.shape) {
    filter.mutable_shape()->set_rows(shape->rows);
    filter.mutable_shape()->set_columns(shape->columns);
    filter.mutable_shape()->set_symbols(shape->symbols);
  }
  filter.set_min_automorphisms(run.filter.min_automorphisms);
  filter.set_four_connected(run.filter.four_connected);
  filter.set_name(run.filter.name);
  filter.set_version(run.filter.version);
  return message;
}

absl::StatusOr<RunSpec> FromProto(const v1::Run& run) {
  RETURN_IF_ERROR(CheckName("the engine's name", run.engine()));
  const absl::StatusOr<Engine> engine = ParseEngine(run.engine());
  if (!engine.ok()) {
    return absl::FailedPreconditionError(absl::StrCat(
        "the run uses the engine '", run.engine(), "', which this build lacks; use a newer one"));
  }
  RETURN_IF_ERROR(CheckRange("the rule", run.rule(), 1, kMaxInt));
  RETURN_IF_ERROR(CheckRange("the maximum size", run.max_size(), kMinSize, kMaxSize));
  RunSpec spec;
  spec.search = {*engine, static_cast<int>(run.rule()), static_cast<int>(run.max_size())};
  ASSIGN_OR_RETURN(spec.filter, ToFilter(run.filter()));
  spec.keep_limit = run.keep_limit();
  return spec;
}

v1::Job ToProto(const Job& job) {
  v1::Job message;
  message.mutable_nodes()->Assign(job.nodes.begin(), job.nodes.end());
  message.mutable_excluded()->Assign(job.excluded.begin(), job.excluded.end());
  message.set_depth_limit(job.depth_limit);
  message.set_time_limit_seconds(std::min(absl::ToDoubleSeconds(job.time_limit), kMaxSeconds));
  message.set_keep(job.keep);
  return message;
}

absl::StatusOr<Job> FromProto(const v1::Job& job) {
  Job result;
  ASSIGN_OR_RETURN(result.nodes, ToNodes("the number of nodes", job.nodes(), 1, kMaxJobNodes));
  ASSIGN_OR_RETURN(result.excluded,
                   ToNodes("the number of excluded nodes", job.excluded(), 0, kMaxMessageBytes));
  RETURN_IF_ERROR(CheckRange("the depth limit", job.depth_limit(), 0, kMaxInt));
  result.depth_limit = static_cast<int>(job.depth_limit());
  ASSIGN_OR_RETURN(result.time_limit, ToDuration("the time limit", job.time_limit_seconds()));
  result.keep = job.keep();
  return result;
}

v1::ReportRequest ToProto(const JobResult& result) {
  v1::ReportRequest message;
  *message.mutable_found() = ToProto(result.found);
  if (!result.matched.empty()) *message.mutable_matched() = ToProto(result.matched);
  message.mutable_kept()->Assign(result.kept.begin(), result.kept.end());
  message.mutable_remaining()->Assign(result.remaining.begin(), result.remaining.end());
  message.set_seconds(std::min(absl::ToDoubleSeconds(result.elapsed), kMaxSeconds));
  return message;
}

absl::StatusOr<JobResult> FromProto(const v1::ReportRequest& report) {
  JobResult result;
  ASSIGN_OR_RETURN(result.found, FromProto(report.found()));
  ASSIGN_OR_RETURN(result.matched, FromProto(report.matched()));
  ASSIGN_OR_RETURN(result.kept,
                   ToNodes("the number of kept species", report.kept(), 0, kMaxKeptPerJob));
  ASSIGN_OR_RETURN(result.remaining, ToNodes("the number of nodes handed back", report.remaining(),
                                             0, kMaxRemainingNodes));
  ASSIGN_OR_RETURN(result.elapsed, ToDuration("the time taken", report.seconds()));
  return result;
}

v1::Tally ToProto(const Tally& tally) {
  v1::Tally message;
  for (const auto& [size, census] : tally) {
    v1::Census& entry = *message.add_sizes();
    entry.set_size(size);
    entry.set_species(census.species);
    entry.set_classes(census.classes);
    for (const auto& [shape, classes] : census.by_shape) {
      auto& line = *entry.add_by_shape();
      line.set_rows(shape.rows);
      line.set_columns(shape.columns);
      line.set_classes(classes);
    }
    for (const auto& [order, classes] : census.by_automorphisms) {
      auto& line = *entry.add_by_automorphisms();
      line.set_automorphisms(order);
      line.set_classes(classes);
    }
  }
  return message;
}

absl::StatusOr<Tally> FromProto(const v1::Tally& tally) {
  Tally result;
  for (const v1::Census& entry : tally.sizes()) {
    ASSIGN_OR_RETURN(Census census, ToCensus(entry));
    if (!result.emplace(static_cast<int>(entry.size()), std::move(census)).second) {
      return absl::InvalidArgumentError(
          absl::StrCat("the tally has size ", entry.size(), " twice"));
    }
  }
  return result;
}

void AddEngines(v1::Worker& worker) {
  for (const Engine engine : {Engine::kSpecies, Engine::kPaper}) {
    v1::Worker::Capability& capability = *worker.add_engines();
    capability.set_name(ToString(engine));
    capability.set_version(LatestRule(engine));
  }
}

absl::Status CheckWorker(const v1::Worker& worker) {
  if (worker.id() == 0 || worker.name().empty()) {
    return absl::InvalidArgumentError("a worker needs an id and a name");
  }
  RETURN_IF_ERROR(CheckName("a worker's name", worker.name()));
  RETURN_IF_ERROR(CheckName("a worker's build", worker.build()));
  return CheckRange("the number of threads", worker.threads(), 1, kMaxWorkerThreads);
}

}  // namespace bitrade
