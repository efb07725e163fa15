#include "common/query/criteria.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "common/bitrade/species.h"
#include "common/formats/writer.h"
#include "common/query/condition.h"
#include "common/search/filter/filter.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"

namespace bitrade::query {
namespace {

std::string Named(const Property& property) {
  return absl::StrCat("the property '", std::string(property.name), "'");
}

int StrideOf(const Property& property) {
  if (property.scope == Scope::kClass) return 1;
  return property.scope == Scope::kHalf ? kViews / 2 : kViews;
}

bool WritesOneLine(Format format) {
  std::string record;
  AppendRecord(format, ToTriangulation(Bicyclic(kMinSize, 0)), record);
  return !IsBinary(format) && FileHeader(format).empty() && std::ranges::count(record, '\n') == 1;
}

absl::StatusOr<Format> ProgramFormat(const std::string& name) {
  std::vector<std::string> names;
  for (const Format format : AllFormats()) {
    if (!WritesOneLine(format)) continue;
    if (ToString(format) == name) return format;
    names.push_back(ToString(format));
  }
  return absl::InvalidArgumentError(
      absl::StrCat("a program reads one bitrade a line, so its format cannot be '", Printable(name),
                   "'; choose from ", absl::StrJoin(names, ", ")));
}

Property FilterProperty(const NamedFilter& filter) {
  const auto compute = [matches = filter.matches](const Subject& subject) {
    SpeciesSummary summary = subject.traits().summary;
    summary.shape = subject.shape();
    return matches(subject.graph(), summary);
  };
  return {.name = filter.name,
          .version = filter.version,
          .type = ValueType::kBoolean,
          .scope = Scope::kSpecies,
          .help = filter.description,
          .compute = compute};
}

// Says why this process cannot serve a run that recorded these versions and digests.
absl::Status CheckRecorded(const Query& query, const Programs& programs) {
  for (const auto& [name, version] : query.property_versions) {
    const absl::StatusOr<const Property*> property = FindProperty(name);
    if (property.ok() && (*property)->version == version) continue;
    return absl::FailedPreconditionError(
        absl::StrCat("the run needs version ", version, " of the property '", Printable(name),
                     "', but this binary has ",
                     property.ok() ? absl::StrCat("version ", (*property)->version) : "none",
                     "; use the binary that began the run"));
  }
  for (const auto& [name, digest] : query.program_digests) {
    if (!programs.commands.contains(name)) {
      return absl::FailedPreconditionError(
          absl::StrCat("the run needs a program for '", Printable(name), "'; give the --property ",
                       Printable(name), "=COMMAND that began the run"));
    }
    ASSIGN_OR_RETURN(const auto program, MakeProgram(name, programs));
    if (program->digest() == digest) continue;
    return absl::FailedPreconditionError(
        absl::StrCat("the program for '", name, "' differs from the run's (its digest is ",
                     program->digest(), ", not ", Printable(digest),
                     "); the command, its format and the files that it names must be the same"));
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::unique_ptr<Program>> MakeProgram(const std::string& name,
                                                     const Programs& programs) {
  RETURN_IF_ERROR(CheckPropertyName(name));
  if (FindProperty(name).ok()) {
    return absl::InvalidArgumentError("there is already a property '" + name +
                                      "'; give your program another name");
  }
  RETURN_IF_ERROR(ProgramFormat(programs.format).status());
  return Program::Make({name, programs.commands.at(name), programs.format, programs.timeout});
}

absl::StatusOr<std::unique_ptr<const Criteria>> Criteria::Make(const Query& query, int max_size,
                                                               const Programs& programs) {
  ASSIGN_OR_RETURN(const Filter filter, Filter::Make(query, max_size));
  RETURN_IF_ERROR(CheckRecorded(query, programs));
  if (query.dissections && (query.shape || query.min_automorphisms != 0 || query.four_connected ||
                            !query.name.empty())) {
    return absl::InvalidArgumentError(
        "a dissection may come from several bitrades, so --dissections takes no filter of "
        "bitrades; use --where with the properties of a dissection");
  }
  std::unique_ptr<Criteria> criteria(new Criteria);
  criteria->query_ = filter.spec();
  RETURN_IF_ERROR(criteria->ReadNames(programs));

  if (!query.name.empty()) {
    ASSIGN_OR_RETURN(const NamedFilter named, FindNamedFilter(query.name));
    criteria->filter_ = FilterProperty(named);
    criteria->condition_.parts.push_back(
        {.kind = Expression::Kind::kTest, .operands = {&criteria->filter_}});
  }
  for (const Property* property : PropertiesOf(criteria->condition_)) {
    criteria->condition_facts_ |= property->settled_by;
    criteria->condition_stride_ = std::min(criteria->condition_stride_, StrideOf(*property));
  }
  for (const Property* property : criteria->count_by_) {
    criteria->value_facts_ |= property->settled_by;
    criteria->value_stride_ = std::min(criteria->value_stride_, StrideOf(*property));
  }
  return criteria;
}

absl::Status Criteria::ReadNames(const Programs& programs) {
  for (const auto& [name, command] : programs.commands) {
    RETURN_IF_ERROR(MakeProgram(name, programs).status());
    program_names_.push_back(name);
  }
  for (const std::string& name : program_names_) supplied_.push_back(SuppliedProperty(name));

  ASSIGN_OR_RETURN(condition_, ConditionOf(query_, supplied_));
  if (!query_.where.empty()) {
    query_.where = ToString(condition_.parts.back());
    for (const Property* property : PropertiesOf(condition_.parts.back())) {
      RETURN_IF_ERROR(Record(*property, programs));
    }
  }
  if (query_.count_by.size() > kMaxCountBy) {
    return absl::InvalidArgumentError(absl::StrCat("--count-by names ", query_.count_by.size(),
                                                   " properties; the limit is ", kMaxCountBy));
  }
  for (const std::string& name : query_.count_by) {
    const absl::StatusOr<const Property*> property = FindProperty(name, supplied_);
    if (!property.ok()) {
      return {property.status().code(),
              absl::StrCat("--count-by is wrong: ", property.status().message())};
    }
    if (std::ranges::count(count_by_, *property) > 0) {
      return absl::InvalidArgumentError("--count-by names '" + name + "' twice");
    }
    count_by_.push_back(*property);
    RETURN_IF_ERROR(Record(**property, programs));
  }
  return absl::OkStatus();
}

absl::Status Criteria::CheckScope(const Property& property) const {
  const bool of_dissection = property.scope == Scope::kDissection;
  if (of_dissection == query_.dissections || property.settled_by == kSizeFact) {
    return absl::OkStatus();
  }
  return absl::InvalidArgumentError(
      Named(property) + (of_dissection ? " belongs to a dissection, so it needs --dissections"
                                       : " belongs to a bitrade, and a dissection may come from "
                                         "several, so --dissections cannot use it"));
}

absl::Status Criteria::Record(const Property& property, const Programs& programs) {
  RETURN_IF_ERROR(CheckScope(property));
  const std::string name(property.name);
  if (!programs.commands.contains(name)) {
    query_.property_versions[name] = property.version;
  } else if (std::ranges::none_of(programs_, [&](const auto& p) { return p.first == &property; })) {
    ASSIGN_OR_RETURN(auto program, MakeProgram(name, programs));
    ASSIGN_OR_RETURN(program_format_, ProgramFormat(programs.format));
    query_.program_digests[name] = program->digest();
    programs_.emplace_back(&property, std::move(program));
  }
  return absl::OkStatus();
}

Facts Criteria::named_facts(bool with_values) const {
  std::vector<const Property*> properties = PropertiesOf(condition_);
  if (with_values) properties.insert(properties.end(), count_by_.begin(), count_by_.end());
  Facts facts = 0;
  for (const Property* property : properties) {
    if (property->settled_by != kEveryFact) facts |= property->settled_by;
  }
  return facts;
}

absl::StatusOr<Truth> Criteria::Test(const Subject& subject) const {
  return Evaluate(condition_, subject);
}

absl::StatusOr<std::vector<std::string>> Criteria::Values(const Subject& subject) const {
  std::vector<std::string> values;
  values.reserve(count_by_.size());
  for (const Property* property : count_by_) {
    const std::optional<Value> value = subject.Get(*property);
    if (!value) return absl::FailedPreconditionError(Named(*property) + " gave no value");
    const std::string& text = values.emplace_back(value->ToString());
    if (value->type() != ValueType::kText) continue;
    if (text.size() > kMaxValueBytes || !IsUtf8(text) || Printable(text) != text) {
      return absl::FailedPreconditionError(
          absl::StrCat(Named(*property), " gave a value that is not UTF-8, holds a control ",
                       "character or is longer than ", kMaxValueBytes, " bytes"));
    }
  }
  return values;
}

absl::StatusOr<Views> Criteria::SelectViews(Subject& subject, bool must_know) const {
  Views views;
  for (int view = 0; view < kViews; view += condition_stride_) {
    subject.Turn(view);
    ASSIGN_OR_RETURN(const Truth truth, Test(subject));
    if (truth == Truth::kUnknown && must_know) {
      return absl::FailedPreconditionError("a property in --where gave no value");
    }
    if (truth != Truth::kFalse) views |= ((1U << condition_stride_) - 1) << view;
  }
  return views;
}

absl::StatusOr<Views> Criteria::PossibleViews(Subject& subject) const {
  return SelectViews(subject, false);
}

absl::StatusOr<Views> Criteria::MatchingViews(Subject& subject) const {
  return SelectViews(subject, true);
}

absl::StatusOr<std::vector<RowShare>> Criteria::Rows(Subject& subject, Views views) const {
  std::vector<RowShare> rows;
  const int stride = views.all() ? value_stride_ : std::min(value_stride_, condition_stride_);
  for (int view = 0; view < kViews && !count_by_.empty(); view += stride) {
    if (!views[view]) continue;
    subject.Turn(view);
    ASSIGN_OR_RETURN(std::vector<std::string> values, Values(subject));
    auto row = std::ranges::find(rows, values, &RowShare::values);
    if (row == rows.end()) row = rows.insert(row, {std::move(values), view, 0});
    row->views += stride;
  }
  return rows;
}

size_t Criteria::program_batch_size() const {
  size_t least = std::numeric_limits<size_t>::max();
  for (const auto& [property, program] : programs_) least = std::min(least, program->batch_size());
  return least;
}

absl::StatusOr<std::vector<Printed>> Criteria::RunPrograms(
    std::span<const std::string> records) const {
  std::vector<Printed> printed(records.size());
  for (const auto& [property, program] : programs_) {
    ASSIGN_OR_RETURN(std::vector<std::string> values, program->Run(records));
    for (size_t i = 0; i < records.size(); ++i) printed[i].push_back(std::move(values[i]));
  }
  return printed;
}

void Criteria::Supply(const Printed& printed, Subject& subject) const {
  for (size_t i = 0; i < printed.size(); ++i) subject.Set(*programs_[i].first, printed[i]);
}

}  // namespace bitrade::query
