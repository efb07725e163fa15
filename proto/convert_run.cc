// The conversions of a run and its query.

#include <map>
#include <string>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "common/util/status_macros.h"
#include "proto/convert.h"
#include "proto/field_checks.h"

namespace bitrade {
namespace {

constexpr uint32_t kQueryVersion = 1;

// The part of a query that a v1::Filter can say, and so that every released worker can answer.
Query FilterPart(const Query& query) {
  return {query.shape, query.min_automorphisms, query.four_connected, query.name, query.version};
}

v1::Filter ToFilterMessage(const Query& query) {
  v1::Filter filter;
  if (query.shape) {
    filter.mutable_shape()->set_rows(query.shape->rows);
    filter.mutable_shape()->set_columns(query.shape->columns);
    filter.mutable_shape()->set_symbols(query.shape->symbols);
  }
  filter.set_min_automorphisms(query.min_automorphisms);
  filter.set_four_connected(query.four_connected);
  filter.set_name(query.name);
  filter.set_version(query.version);
  return filter;
}

absl::StatusOr<Query> ToFilter(const v1::Filter& message) {
  Query filter;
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
  RETURN_IF_ERROR(CheckText("the filter's name", message.name()));
  filter.min_automorphisms = static_cast<int>(message.min_automorphisms());
  filter.four_connected = message.four_connected();
  filter.name = message.name();
  filter.version = message.version();
  return filter;
}

bool HasUnknownFields(const google::protobuf::Message& message) {
  return !message.GetReflection()->GetUnknownFields(message).empty();
}

}  // namespace

void ToProto(const std::map<std::string, std::string>& versions, FeatureMessages& messages) {
  for (const auto& [name, version] : versions) {
    v1::Feature& feature = *messages.Add();
    feature.set_name(name);
    feature.set_version(version);
  }
}

v1::Query ToProto(const Query& query) {
  v1::Query message;
  message.set_version(kQueryVersion);
  *message.mutable_filter() = ToFilterMessage(query);
  message.set_where(query.where);
  message.mutable_count_by()->Assign(query.count_by.begin(), query.count_by.end());
  message.set_only_matches(query.only_matches);
  message.set_dissections(query.dissections);
  std::map<std::string, std::string> versions;
  for (const auto& [name, version] : query.property_versions)
    versions[name] = absl::StrCat(version);
  ToProto(versions, *message.mutable_properties());
  ToProto(query.program_digests, *message.mutable_programs());
  return message;
}

absl::StatusOr<Query> FromProto(const v1::Query& query) {
  // To ignore a part of a question would be to answer another one.
  if (query.version() != kQueryVersion || HasUnknownFields(query) ||
      HasUnknownFields(query.filter())) {
    return absl::FailedPreconditionError(
        "the run's query has parts that this build does not know; use a newer release of bitrade");
  }
  ASSIGN_OR_RETURN(Query result, ToFilter(query.filter()));
  RETURN_IF_ERROR(CheckText("the query's expression", query.where(), kMaxMessageBytes));
  result.where = query.where();
  RETURN_IF_ERROR(
      CheckRange("the number of properties to count by", query.count_by_size(), 0, kMaxCountBy));
  for (const std::string& name : query.count_by()) {
    RETURN_IF_ERROR(CheckText("a property's name", name));
    result.count_by.push_back(name);
  }
  result.only_matches = query.only_matches();
  result.dissections = query.dissections();
  for (const v1::Feature& property : query.properties()) {
    RETURN_IF_ERROR(CheckText("a property's name", property.name()));
    if (!absl::SimpleAtoi(property.version(), &result.property_versions[property.name()])) {
      return absl::InvalidArgumentError("the version of " + property.name() + " is not a number");
    }
  }
  for (const v1::Feature& program : query.programs()) {
    RETURN_IF_ERROR(CheckText("a program's name", program.name()));
    RETURN_IF_ERROR(CheckText("a program's digest", program.version()));
    result.program_digests[program.name()] = program.version();
  }
  return result;
}

v1::Run ToProto(const RunSpec& run) {
  v1::Run message;
  message.set_engine(ToString(run.search.engine));
  message.set_rule(run.search.rule);
  message.set_max_size(run.search.max_size);
  message.set_keep_limit(run.keep_limit);
  const Query filter = FilterPart(run.query());
  if (!filter.empty()) *message.mutable_filter() = ToFilterMessage(filter);
  if (filter != run.query()) *message.mutable_query() = ToProto(run.query());
  return message;
}

absl::StatusOr<RunSpec> FromProto(const v1::Run& run) {
  RETURN_IF_ERROR(CheckText("the engine's name", run.engine()));
  const absl::StatusOr<Engine> engine = ParseEngine(run.engine());
  if (!engine.ok()) {
    return absl::FailedPreconditionError(absl::StrCat(
        "the run uses the engine '", run.engine(), "', which this build lacks; use a newer one"));
  }
  RETURN_IF_ERROR(CheckRange("the rule", run.rule(), 1, kMaxInt));
  RETURN_IF_ERROR(CheckRange("the maximum size", run.max_size(), kMinSize, kMaxSize));
  RunSpec spec;
  spec.search = {*engine, static_cast<int>(run.rule()), static_cast<int>(run.max_size())};
  ASSIGN_OR_RETURN(spec.filter, run.has_query() ? FromProto(run.query()) : ToFilter(run.filter()));
  spec.keep_limit = run.keep_limit();
  return spec;
}

}  // namespace bitrade
