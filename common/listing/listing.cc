#include "common/listing/listing.h"

#include <atomic>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "absl/strings/str_cat.h"
#include "common/bitrade/species.h"
#include "common/formats/writer.h"
#include "common/listing/subtree_source.h"
#include "common/search/engine.h"
#include "common/search/species/code.h"
#include "common/util/status_macros.h"

namespace bitrade {
namespace {

// Up to here a listing takes a moment, and a fixed order is worth more than threads.
constexpr int kLargestSerialSize = 16;

// What the threads of a listing share: the sink, and the first error. Thread-safe.
class Output {
 public:
  explicit Output(const ListingSink& sink) : sink_(sink) {}

  void Write(std::string_view bytes) {
    const std::scoped_lock lock(mutex_);
    if (status_.ok() && !bytes.empty()) status_ = sink_(bytes);
    failed_ = !status_.ok();
  }

  // Does nothing if `status` is OK.
  void NoteError(const absl::Status& status) {
    const std::scoped_lock lock(mutex_);
    status_.Update(status);
    failed_ = !status_.ok();
  }

  bool failed() const { return failed_.load(std::memory_order_relaxed); }

  absl::Status status() {
    const std::scoped_lock lock(mutex_);
    return status_;
  }

 private:
  const ListingSink& sink_;
  std::mutex mutex_;
  absl::Status status_;
  std::atomic<bool> failed_ = false;
};

// Turns matching species into records. One for each thread.
class RecordBuffer {
 public:
  RecordBuffer(const ListingOptions& options, Output& output)
      : options_(options), output_(output) {}

  void Add(const Triangulation& graph, const SpeciesSummary& summary) {
    if (options_.species && options_.filter.MatchesClass(graph)) {
      AppendRecord(options_.format, graph, bytes_);
    } else {
      for (const Triangulation& member : ClassesOfSpecies(graph, summary.classes)) {
        if (!options_.filter.MatchesClass(member)) continue;
        AppendRecord(options_.format, member, bytes_);
        if (options_.species) break;
      }
    }
    if (bytes_.size() >= kFullBytes) Flush();
  }

  void Flush() {
    if (!bytes_.empty()) output_.Write(bytes_);
    bytes_.clear();
  }

 private:
  static constexpr size_t kFullBytes = size_t{64} << 10;

  const ListingOptions& options_;
  Output& output_;
  std::string bytes_;
};

// Whether the reader can tell which class stands for a species. If so it is the class of the
// species' code, as for a kept match. Finding that costs many times more than finding the species.
bool ShowsChoiceOfClass(const ListingOptions& options) {
  return options.species && options.format != Format::kPlanarCode &&
         options.format != Format::kAscii && options.format != Format::kGraph6;
}

absl::Status ListSubtrees(const Search& search, int size, const ListingOptions& options,
                          SubtreeSource& source, Output& output) {
  RecordBuffer records(options, output);
  const bool shows_choice = ShowsChoiceOfClass(options);
  const Visitor visitor = [&](const Triangulation& graph, const SpeciesSummary& summary) {
    if (graph.size != size || !options.filter.Matches(graph, summary)) return;
    if (shows_choice) {
      records.Add(species::Representative(graph), summary);
    } else {
      records.Add(graph, summary);
    }
  };
  while (!output.failed()) {
    ASSIGN_OR_RETURN(const std::vector<Node> nodes, source.Next());
    if (nodes.empty()) break;
    RETURN_IF_ERROR(search.Explore(nodes, {}, visitor).status());
    records.Flush();  // A rare match must not wait for the buffer to fill.
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status ListSize(int size, const ListingOptions& options, int threads,
                      InstructionSet instruction_set, const ListingSink& sink) {
  const SearchSpec spec = {
      .engine = Engine::kSpecies, .rule = LatestRule(Engine::kSpecies), .max_size = size};
  ASSIGN_OR_RETURN(const std::unique_ptr<Search> search, MakeSearch(spec, instruction_set));
  SubtreeSource source(*search, size, options.part);
  Output output(sink);
  output.Write(FileHeader(options.format));

  const auto work = [&] { output.NoteError(ListSubtrees(*search, size, options, source, output)); };
  std::vector<std::jthread> helpers;
  try {
    for (int i = 1; i < threads && size > kLargestSerialSize; ++i) helpers.emplace_back(work);
  } catch (const std::system_error& error) {
    output.NoteError(absl::ResourceExhaustedError(
        absl::StrCat("could not start ", threads, " threads (", error.what(), "); use fewer")));
  }
  work();
  helpers.clear();
  return output.status();
}

absl::Status ListCodes(const CodeSource& source, const ListingOptions& options,
                       const ListingSink& sink) {
  Output output(sink);
  output.Write(FileHeader(options.format));
  RecordBuffer records(options, output);
  absl::Status damage;
  const absl::Status read = source([&](const std::string& code) {
    if (!options.part.Contains(code)) return true;
    const absl::StatusOr<Triangulation> graph = species::Decode(code);
    if (!graph.ok()) {
      damage = absl::DataLossError(
          absl::StrCat("a kept bitrade is damaged: ", graph.status().message()));
      return false;
    }
    const SpeciesSummary summary = species::Summarize(*graph);
    if (options.filter.Matches(*graph, summary)) records.Add(*graph, summary);
    return !output.failed();
  });
  records.Flush();
  output.NoteError(damage);
  output.NoteError(read);
  return output.status();
}

}  // namespace bitrade
