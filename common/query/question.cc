#include "common/query/question.h"

#include <utility>

#include "common/dissection/geometry.h"
#include "common/dissection/line.h"
#include "common/formats/reader.h"
#include "common/formats/writer.h"
#include "common/query/criteria.h"
#include "common/query/dissection_question.h"
#include "common/query/sieve.h"
#include "common/util/status_macros.h"

namespace bitrade {
namespace {

using query::Criteria;
using query::Sieve;

// The version of the query's language, and of the forest that a pruned query searches.
const char* const kQueryVersion = "1";
// The version of the choice of each dissection's one source.
const char* const kDissectionsVersion = "1";

absl::StatusOr<Reply> ReplyFor(const Criteria& criteria, const Subject& subject) {
  ASSIGN_OR_RETURN(const Truth truth, criteria.Test(subject));
  if (truth != Truth::kTrue) return Reply{};
  Reply reply{.matches = true, .values = {}};
  for (const Property* property : criteria.count_by()) {
    const std::optional<Value> value = subject.Get(*property);
    reply.values.push_back(value ? std::optional(value->ToString()) : std::nullopt);
  }
  return reply;
}

// Empty if the witness that gave `reply` belongs in the row.
std::string FaultOf(const RowKey& key, int size, const Reply& reply) {
  if (size != key.size) return "its witness has size " + std::to_string(size);
  if (!reply.matches) return "its witness is not a match";
  return std::ranges::equal(reply.values, key.values) ? "" : "its witness has other values";
}

absl::StatusOr<Bitrade> ReadBitradeWitness(const std::string& line) {
  ASSIGN_OR_RETURN(auto record, Reader::FromString(line + "\n", Format::kCanonical)->Next());
  if (!record || record->bitrade.size() > kMaxSize || !IsSpherical(ToTau(record->bitrade))) {
    return absl::InvalidArgumentError("it is no bitrade that a search finds");
  }
  return std::move(record->bitrade);
}

absl::StatusOr<ClassifiedDissection> ReadDissectionWitness(const std::string& line) {
  ASSIGN_OR_RETURN(const Dissection dissection, ReadDissectionLine(line));
  RETURN_IF_ERROR(CheckTiling(dissection));
  return Classify(dissection);
}

class CompiledQuestion final : public Question {
 public:
  CompiledQuestion(std::unique_ptr<const Criteria> criteria, InstructionSet instruction_set)
      : criteria_(std::move(criteria)), instruction_set_(instruction_set) {}

  const Query& query() const override { return criteria_->query(); }

  absl::StatusOr<Answer> Explore(const Search& search, std::span<const Node> nodes,
                                 const Limits& limits, const Room& room) const override {
    if (query().dissections) {
      return query::ExploreDissections(*criteria_, instruction_set_, search, nodes, limits, room);
    }
    if (query().selects() || !query().count_by.empty() || room.kept > 0) {
      return Sieve(*criteria_, instruction_set_, {.room = room}).Explore(search, nodes, limits);
    }
    ASSIGN_OR_RETURN(Exploration plain, search.Explore(nodes, limits, {}));
    return Answer{{std::move(plain.tally), {}}, {}, std::move(plain.remaining)};
  }

  absl::StatusOr<Exploration> ForEachMatch(const Search& search, std::span<const Node> nodes,
                                           const Limits& limits, int least_size,
                                           const MatchVisitor& visit) const override {
    Sieve sieve(*criteria_, instruction_set_, {.visit = visit, .least_size = least_size});
    ASSIGN_OR_RETURN(Answer answer, std::move(sieve).Explore(search, nodes, limits));
    return Exploration{std::move(answer.result.found), std::move(answer.remaining)};
  }

  absl::Status ForEachMatch(std::span<const Triangulation> species,
                            const MatchVisitor& visit) const override {
    return Sieve(*criteria_, instruction_set_, {.visit = visit}).Sift(species);
  }

  absl::StatusOr<std::vector<Reply>> Ask(std::span<const Bitrade> bitrades) const override {
    ASSIGN_OR_RETURN(const std::vector<query::Printed> printed, RunPrograms(bitrades));
    std::vector<Reply> replies;
    for (size_t i = 0; i < bitrades.size(); ++i) {
      Subject subject(bitrades[i]);
      criteria_->Supply(printed[i], subject);
      ASSIGN_OR_RETURN(replies.emplace_back(), ReplyFor(*criteria_, subject));
    }
    return replies;
  }

  DissectionQuestion dissection_question() const override {
    return query::ToDissectionQuestion(*criteria_, nullptr);
  }

  absl::StatusOr<std::map<RowKey, std::string>> FindFalseWitnesses(
      const Histogram& histogram) const override {
    std::map<RowKey, std::string> faults;
    const auto is_read = [&](const RowKey& key, const absl::Status& status) {
      if (!status.ok()) faults[key] = "its witness is unsound: " + std::string(status.message());
      return status.ok();
    };
    std::vector<const RowKey*> keys;
    std::vector<Bitrade> bitrades;
    for (const auto& [key, row] : histogram) {
      if (query().dissections) {
        const auto found = ReadDissectionWitness(row.witness);
        if (!is_read(key, found.status())) continue;
        const Subject subject(*found, found->dissection.size());
        ASSIGN_OR_RETURN(const Reply reply, ReplyFor(*criteria_, subject));
        faults[key] = FaultOf(key, subject.size(), reply);
      } else if (auto bitrade = ReadBitradeWitness(row.witness); is_read(key, bitrade.status())) {
        keys.push_back(&key);
        bitrades.push_back(*std::move(bitrade));
      }
    }
    ASSIGN_OR_RETURN(const std::vector<Reply> replies, Ask(bitrades));
    for (size_t i = 0; i < keys.size(); ++i) {
      faults[*keys[i]] = FaultOf(*keys[i], bitrades[i].size(), replies[i]);
    }
    std::erase_if(faults, [](const auto& fault) { return fault.second.empty(); });
    return faults;
  }

 private:
  absl::StatusOr<std::vector<query::Printed>> RunPrograms(std::span<const Bitrade> bitrades) const {
    if (!criteria_->has_programs()) return std::vector<query::Printed>(bitrades.size());
    std::vector<query::Printed> printed;
    std::vector<std::string> records;
    for (const Bitrade& bitrade : bitrades) {
      RETURN_IF_ERROR(AppendRecord(criteria_->program_format(), bitrade, records.emplace_back()));
      if (records.size() < criteria_->program_batch_size() && &bitrade != &bitrades.back())
        continue;
      ASSIGN_OR_RETURN(const auto batch, criteria_->RunPrograms(std::exchange(records, {})));
      printed.insert(printed.end(), batch.begin(), batch.end());
    }
    return printed;
  }

  const std::unique_ptr<const Criteria> criteria_;
  const InstructionSet instruction_set_;
};

}  // namespace

Features NeededFeatures(const Query& query) {
  Features features;
  if (!query.where.empty() || !query.count_by.empty() || query.only_matches || query.dissections) {
    features["query"] = kQueryVersion;
  }
  if (query.dissections) features["dissections"] = kDissectionsVersion;
  for (const auto& [name, version] : query.property_versions) {
    features["property " + name] = std::to_string(version);
  }
  for (const auto& [name, digest] : query.program_digests) features["program " + name] = digest;
  return features;
}

absl::StatusOr<Features> OfferedFeatures(const Programs& programs) {
  Query everything;
  everything.dissections = true;
  for (const Property* property : Properties()) {
    everything.property_versions[std::string(property->name)] = property->version;
  }
  for (const auto& [name, command] : programs.commands) {
    ASSIGN_OR_RETURN(const auto program, query::MakeProgram(name, programs));
    everything.program_digests[name] = program->digest();
  }
  return NeededFeatures(everything);
}

absl::StatusOr<std::shared_ptr<const Question>> Question::Compile(const Query& query, int max_size,
                                                                  const Programs& programs,
                                                                  InstructionSet instruction_set) {
  ASSIGN_OR_RETURN(auto criteria, Criteria::Make(query, max_size, programs));
  return std::make_shared<CompiledQuestion>(std::move(criteria), instruction_set);
}

}  // namespace bitrade
