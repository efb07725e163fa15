#include "common/listing/listing.h"

#include <atomic>
#include <mutex>
#include <optional>
#include <system_error>
#include <thread>
#include <vector>

#include "absl/strings/str_cat.h"
#include "common/bitrade/species.h"
#include "common/dissection/evaluator.h"
#include "common/formats/writer.h"
#include "common/listing/class_writer.h"
#include "common/listing/subtree_source.h"
#include "common/query/search_for.h"
#include "common/search/code/code.h"
#include "common/search/engine.h"
#include "common/util/status_macros.h"

namespace bitrade {
namespace {

// Up to here a listing takes a moment, and a fixed order is worth more than threads or pruning.
constexpr int kLargestSerialSize = 16;

// So many kept species are put to a question at once, since each time starts the user's programs.
constexpr size_t kKeptPerBatch = 4096;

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
  RecordBuffer(const ListingOptions& options, const Question& question,
               InstructionSet instruction_set, Output& output)
      : options_(options),
        writing_{options.format, options.dual},
        instruction_set_(instruction_set),
        output_(output) {
    if (question.query().dissections)
      dissections_.emplace(question.dissection_question(), instruction_set);
  }

  // `graph` is the class of the match that stands for its species.
  void Add(const Triangulation& graph, const Match& match) {
    const auto matches = [&](const Triangulation& member) {
      return !match.has_class || match.has_class(member);
    };
    if (dissections_) {
      for (const Dissection& dissection : dissections_->Matches(graph, match.summary)) {
        AppendDissection(dissection, options_.dissection_format, bytes_);
      }
    } else if (!options_.species && !match.has_class) {
      AppendClasses(writing_, graph, match.summary.classes, bytes_);
    } else if (options_.species && matches(graph)) {
      AppendClass(writing_, graph, instruction_set_, bytes_);
    } else {
      for (const Triangulation& member : ClassesOfSpecies(graph, match.summary.classes)) {
        if (!matches(member)) continue;
        AppendClass(writing_, member, instruction_set_, bytes_);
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
  static constexpr size_t kFullBytes = size_t{256} << 10;

  const ListingOptions& options_;
  const WriteOptions writing_;
  const InstructionSet instruction_set_;
  Output& output_;
  std::optional<DissectionEvaluator> dissections_;
  std::string bytes_;
};

// Whether the reader can tell which class stands for a species. If so it is the class of the
// species' code, as for a kept match. Finding that costs many times more than finding the species.
bool ShowsChoiceOfClass(const ListingOptions& options) {
  return options.species && !HoldsGraphs(options.format);
}

// What a listing asks: its question, and the one that picks species for it.
struct Questions {
  std::shared_ptr<const Question> whole;
  std::shared_ptr<const Question> of_species;  // For dissections, it picks every species.
};

absl::StatusOr<Questions> QuestionsOf(const ListingOptions& options,
                                      InstructionSet instruction_set) {
  Questions questions{options.question, options.question};
  if (options.question == nullptr || options.question->query().dissections) {
    const Query query = options.question == nullptr ? options.filter.spec() : Query{};
    ASSIGN_OR_RETURN(questions.of_species, Question::Compile(query, kMaxSize, {}, instruction_set));
  }
  if (questions.whole == nullptr) questions.whole = questions.of_species;
  return questions;
}

std::string_view HeaderOf(const ListingOptions& options, const Question& question) {
  return question.query().dissections ? "" : FileHeader(options.format);
}

absl::Status ListSubtrees(const Search& search, int size, const Question& question,
                          bool shows_choice, SubtreeSource& source, RecordBuffer& records,
                          const Output& output) {
  const MatchVisitor visitor = [&](const Match& match) {
    if (shows_choice) {
      records.Add(species::Representative(match.graph), match);
    } else {
      records.Add(match.graph, match);
    }
  };
  while (!output.failed()) {
    ASSIGN_OR_RETURN(const std::vector<Node> nodes, source.Next());
    if (nodes.empty()) break;
    RETURN_IF_ERROR(question.ForEachMatch(search, nodes, {}, size, visitor).status());
    records.Flush();  // A rare match must not wait for the buffer to fill.
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status ListSize(int size, const ListingOptions& options, int threads,
                      InstructionSet instruction_set, const ListingSink& sink) {
  const SearchSpec spec = {
      .engine = Engine::kSpecies, .rule = LatestRule(Engine::kSpecies), .max_size = size};
  ASSIGN_OR_RETURN(const Questions questions, QuestionsOf(options, instruction_set));
  Query pruning = questions.of_species->query();
  pruning.only_matches = pruning.selects() && size > kLargestSerialSize;
  ASSIGN_OR_RETURN(const std::unique_ptr<Search> search,
                   MakeSearch(spec, pruning, instruction_set));
  SubtreeSource source(*search, size, options.part);
  Output output(sink);
  output.Write(HeaderOf(options, *questions.whole));

  const auto work = [&] {
    RecordBuffer records(options, *questions.whole, instruction_set, output);
    output.NoteError(ListSubtrees(*search, size, *questions.of_species, ShowsChoiceOfClass(options),
                                  source, records, output));
  };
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
  ASSIGN_OR_RETURN(const Questions questions, QuestionsOf(options, InstructionSet::kPortable));
  Output output(sink);
  output.Write(HeaderOf(options, *questions.whole));
  RecordBuffer records(options, *questions.whole, InstructionSet::kPortable, output);
  std::vector<Triangulation> batch;
  const auto list_batch = [&] {
    const absl::Status asked = questions.of_species->ForEachMatch(
        batch, [&](const Match& match) { records.Add(match.graph, match); });
    records.Flush();
    output.NoteError(asked);
    batch.clear();
  };
  absl::Status damage;
  const absl::Status read = source([&](const std::string& code) {
    if (!options.part.Contains(code)) return true;
    const absl::StatusOr<Triangulation> graph = species::Decode(code);
    if (!graph.ok()) {
      damage = absl::DataLossError(
          absl::StrCat("a kept bitrade is damaged: ", graph.status().message()));
      return false;
    }
    batch.push_back(*graph);
    if (batch.size() == kKeptPerBatch) list_batch();
    return !output.failed();
  });
  list_batch();
  output.NoteError(damage);
  output.NoteError(read);
  return output.status();
}

}  // namespace bitrade
