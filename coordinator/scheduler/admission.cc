#include "coordinator/scheduler/admission.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string_view>

#include "absl/strings/str_cat.h"
#include "common/job/ancestors.h"
#include "common/query/question.h"
#include "common/search/code/code.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"
#include "proto/convert.h"

namespace bitrade {
namespace {

using Capabilities = google::protobuf::RepeatedPtrField<v1::Worker::Capability>;

std::optional<int> VersionOf(const Capabilities& capabilities, const std::string& name) {
  for (const v1::Worker::Capability& capability : capabilities) {
    if (capability.name() == name) return capability.version();
  }
  return std::nullopt;
}

absl::Status Lacks(const std::string& needed, const char* noun, std::optional<int> version) {
  return absl::FailedPreconditionError(
      absl::StrCat("the run needs ", needed, ", but this worker has ",
                   version ? absl::StrCat(noun, " ", *version) : "none",
                   "; start it from the same binary as the coordinator"));
}

template <typename... Parts>
absl::Status Impossible(const Parts&... parts) {
  return absl::InvalidArgumentError(absl::StrCat(parts...));
}

absl::Status CheckBounds(const Tally& tally, int least_size, int max_size) {
  for (const auto& [size, census] : tally) {
    if (size < least_size || size > max_size) {
      return Impossible("it counts size ", size, ", outside ", least_size, " to ", max_size);
    }
  }
  return absl::OkStatus();
}

// Each given node that was not handed back must have been counted.
absl::Status CheckGivenNodesCounted(const std::vector<SizedNode>& given,
                                    const std::vector<Node>& cuts, const Tally& found) {
  const std::set<std::string_view> handed_back(cuts.begin(), cuts.end());
  std::map<int, uint64_t> counted;
  for (const SizedNode& node : given) {
    if (handed_back.contains(node.node)) continue;
    const auto census = found.find(node.size);
    if (census == found.end() || census->second.classes < ++counted[node.size]) {
      return Impossible("a node of size ", node.size, " is neither counted nor handed back");
    }
  }
  return absl::OkStatus();
}

absl::Status CheckMatches(const RunSpec& run, const JobResult& result) {
  if (!run.query().selects() && !result.matched.empty()) {
    return Impossible("it has matches, and the run has no filter");
  }
  for (const auto& [size, census] : result.matched) {
    const auto found = result.found.find(size);
    if (found == result.found.end() || census.species > found->second.species) {
      return Impossible("more species of size ", size, " match than were found");
    }
  }
  return absl::OkStatus();
}

// What the rows of one size must add up to.
RowCounts RowsExpected(const RunSpec& run, const JobResult& result, int size) {
  if (run.query().dissections) {
    const auto counts = result.dissections.find(size);
    if (counts == result.dissections.end()) return {};
    return {.dissections = run.query().selects() ? counts->second.matching : counts->second.all};
  }
  const Tally& matches = Matches(run, result.found, result.matched);
  const auto census = matches.find(size);
  if (census == matches.end()) return {};
  return {.classes = census->second.classes, .species = census->second.species};
}

absl::Status CheckHistogram(const RunSpec& run, const JobResult& result) {
  const Query& query = run.query();
  std::map<int, RowCounts> sums;
  for (const auto& [key, row] : result.histogram) {
    if (key.values.size() != query.count_by.size() || row.witness.empty()) {
      return Impossible(
          "a row of its histogram lacks a witness, or has other values than were asked");
    }
    Add(row, sums[key.size]);
  }
  if (query.count_by.empty()) return absl::OkStatus();
  // The paper engine counts a class where it meets it, but enters it in a row with its species.
  const bool classes_agree = query.selects() || run.search.engine == Engine::kSpecies;
  for (int size = kMinSize; size <= kMaxSize; ++size) {
    const RowCounts expected = RowsExpected(run, result, size);
    const RowCounts& sum = sums[size];
    if (sum.dissections != expected.dissections || sum.species < expected.species ||
        (classes_agree && sum.classes != expected.classes)) {
      return Impossible("its histogram does not add up to its matches of size ", size);
    }
  }
  return absl::OkStatus();
}

absl::Status CheckDissections(const Query& query, const JobResult& result) {
  for (const auto& [size, counts] : result.dissections) {
    if (!query.dissections || !result.found.contains(size) ||
        (counts.matching != 0 && !query.selects())) {
      return Impossible("it has dissections of size ", size, " that the run cannot give");
    }
  }
  return absl::OkStatus();
}

// A released worker ignores the parts of a query that it does not know, and states no features.
absl::Status CheckFeatures(const Query& query, const v1::Worker& worker) {
  for (const auto& [name, needed] : NeededFeatures(query)) {
    const auto offered = std::ranges::find(worker.features(), name, &v1::Feature::name);
    const bool has = offered != worker.features().end();
    if (has && offered->version() == needed) continue;
    return absl::FailedPreconditionError(absl::StrCat(
        "the run needs ", name, " (version ", needed, "), but this worker has ",
        has ? "version " + Printable(offered->version()) : "none",
        "; start it from the same binary as the coordinator",
        query.program_digests.empty() ? "" : ", with the same --property and the same files"));
  }
  return absl::OkStatus();
}

absl::Status CheckKept(const RunSpec& run, const JobResult& result) {
  if (result.kept.empty()) return absl::OkStatus();
  if (run.keep_limit == 0) return Impossible("it keeps species, and the run keeps none");
  if (std::set<std::string_view>(result.kept.begin(), result.kept.end()).size() !=
      result.kept.size()) {
    return Impossible("it keeps a species twice");
  }
  std::map<int, uint64_t> kept;
  for (const std::string& code : result.kept) {
    const absl::StatusOr<Triangulation> graph = species::Decode(code);
    if (!graph.ok()) return Impossible("it keeps something that is no species");
    ++kept[graph->size];
  }
  std::map<int, uint64_t> matching;
  for (const auto& [size, census] : Matches(run, result.found, result.matched)) {
    if (census.species != 0) matching[size] = census.species;
  }
  return kept == matching ? absl::OkStatus() : Impossible("it keeps other species than match");
}

}  // namespace

absl::Status AdmitWorker(const RunRecord& run, const v1::Worker& worker, bool joining) {
  RETURN_IF_ERROR(CheckWorker(worker));
  if (worker.run_id() != run.id && !(joining && worker.run_id() == 0)) {
    return absl::FailedPreconditionError(absl::StrCat(
        "this worker belongs to another run (", absl::Hex(worker.run_id(), absl::kZeroPad16),
        ", not ", absl::Hex(run.id, absl::kZeroPad16), "); start it again to join this one"));
  }
  const SearchSpec& search = run.spec.search;
  const std::optional<int> rule = VersionOf(worker.engines(), ToString(search.engine));
  if (rule.value_or(0) < search.rule) {
    return Lacks(absl::StrCat("rule ", search.rule, " of the ", ToString(search.engine), " engine"),
                 "rule", rule);
  }
  const Query& filter = run.spec.query();
  RETURN_IF_ERROR(CheckFeatures(filter, worker));
  if (filter.name.empty()) return absl::OkStatus();
  const std::optional<int> version = VersionOf(worker.filters(), filter.name);
  if (version == filter.version) return absl::OkStatus();
  return Lacks(absl::StrCat("version ", filter.version, " of the filter '", filter.name, "'"),
               "version", version);
}

absl::StatusOr<std::vector<SizedNode>> WithSizes(const Search& search,
                                                 const std::vector<Node>& nodes,
                                                 const NodeSizes& known) {
  std::vector<SizedNode> sized;
  sized.reserve(nodes.size());
  for (const Node& node : nodes) {
    const auto entry = known.find(node);
    ASSIGN_OR_RETURN(const int size, entry == known.end() ? search.CheckNode(node) : entry->second);
    sized.push_back({node, size});
  }
  return sized;
}

absl::StatusOr<std::vector<SizedNode>> AdmitResult(const Ledger& ledger, const JobContent& job,
                                                   const JobResult& result) {
  const RunSpec& run = ledger.run();
  const Search& search = ledger.search();
  ASSIGN_OR_RETURN(const std::vector<SizedNode> given, WithSizes(search, job.nodes, job.checked));
  const int least_size = std::ranges::min(given, {}, &SizedNode::size).size;
  RETURN_IF_ERROR(CheckBounds(result.found, least_size, run.search.max_size));
  RETURN_IF_ERROR(CheckBounds(result.matched, least_size, run.search.max_size));
  RETURN_IF_ERROR(ledger.expected().CheckPossible({result.found, result.matched}));
  RETURN_IF_ERROR(CheckMatches(run, result));
  RETURN_IF_ERROR(CheckDissections(run.query(), result));
  RETURN_IF_ERROR(CheckHistogram(run, result));
  RETURN_IF_ERROR(CheckKept(run, result));

  ASSIGN_OR_RETURN(std::vector<SizedNode> remaining,
                   WithSizes(search, result.remaining, job.checked));
  RETURN_IF_ERROR(WithSizes(search, job.excluded, {}).status());
  std::vector<Node> cuts = job.excluded;
  cuts.insert(cuts.end(), result.remaining.begin(), result.remaining.end());
  RETURN_IF_ERROR(Ancestors(search, job.nodes, cuts).status());
  RETURN_IF_ERROR(CheckGivenNodesCounted(given, cuts, result.found));
  return remaining;
}

}  // namespace bitrade
