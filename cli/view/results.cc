#include "cli/view/results.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "common/counting/expectation.h"
#include "common/util/log.h"
#include "common/util/status_macros.h"
#include "coordinator/ledger/run_status.h"

namespace bitrade {
namespace {

void AddSeries(const Tally& tally, const std::string& prefix, Counts& counts) {
  Series classes{
      .name = prefix + "classes", .by_size = {}, .census = &tally, .census_prefix = prefix};
  Series species{.name = prefix + "species", .by_size = {}};
  for (const auto& [size, census] : tally) {
    classes.by_size[size] = census.classes;
    species.by_size[size] = census.species;
  }
  counts.series.push_back(std::move(classes));
  counts.series.push_back(std::move(species));
}

void AddDissections(const DissectionTally& tally, const Query& query, Counts& counts) {
  const auto add = [&](const char* name, uint64_t DissectionCounts::* count) {
    Series& series = counts.series.emplace_back(Series{.name = name, .by_size = {}});
    for (const auto& [size, dissections] : tally) series.by_size[size] = dissections.*count;
  };
  if (!query.only_matches) {
    add("dissections", &DissectionCounts::all);
    add("separated_dissections", &DissectionCounts::separated);
    add("perfect_dissections", &DissectionCounts::perfect);
  }
  if (query.selects()) add("matching_dissections", &DissectionCounts::matching);
}

JsonObject FilterJson(const Query& query) {
  JsonObject filter;
  if (query.shape) filter.Text("shape", ToString(*query.shape));
  if (query.min_automorphisms > 0) filter.Integer("min_automorphisms", query.min_automorphisms);
  if (query.four_connected) filter.Boolean("four_connected", true);
  if (!query.name.empty()) filter.Text("name", query.name).Integer("version", query.version);
  if (!query.where.empty()) filter.Text("where", query.where);
  return filter;
}

std::vector<JsonObject> ChecksJson(const std::vector<CheckResult>& checks) {
  std::vector<JsonObject> list;
  for (const CheckResult& check : checks) {
    list.emplace_back()
        .Text("name", check.name)
        .Boolean("passed", check.passed())
        .Text("detail", check.detail);
  }
  return list;
}

}  // namespace

absl::Status PrintResults(const RunSpec& run, const Totals& totals, const CountsFormat& format,
                          std::ostream& out) {
  ASSIGN_OR_RETURN(const Expectation expected, ExpectationOf(run));
  std::vector<CheckResult> checks;
  Standing standing = Standing::kUnfinished;
  if (totals.complete()) {
    checks = expected.Certify(totals, Coverage::kComplete);
    standing =
        std::ranges::all_of(checks, &CheckResult::passed) ? Standing::kFinal : Standing::kWrong;
  }
  for (const CheckResult& check : checks) {
    if (check.passed()) {
      LogInfo(absl::StrCat("check passed, ", check.name, ": ", check.detail));
    } else {
      LogError(absl::StrCat("CHECK FAILED, ", check.name, ": ", check.detail));
    }
  }
  const bool truncated = KeptIsTruncated(run, totals);
  if (run.keep_limit > 0) {
    (truncated ? LogWarning : LogInfo)(DescribeKept(run, totals.kept_species, truncated));
  }

  Counts counts = CountsOf(run, totals, standing);
  if (!expected.exact()) {
    counts.notes.emplace_back("No formula can check this run, since it prunes by degree.");
    if (format.format != "table") LogWarning(counts.notes.back());
  }
  RETURN_IF_ERROR(CheckAvailable(counts, format));
  if (format.format == "json") {
    JsonObject json = CountsJson(counts, format.by);
    AddRunToJson(run, totals.kept_species, truncated, json);
    if (!expected.exact()) json.Boolean("checked_by_formula", false);
    out << json.Array("checks", ChecksJson(checks)).ToString() << '\n';
  } else {
    ASSIGN_OR_RETURN(const std::string text, CountsText(counts, format));
    out << text;
  }
  out.flush();
  if (standing != Standing::kWrong) return absl::OkStatus();
  return absl::DataLossError(
      "the counts disagree with the formulas, so they are WRONG; 'bitrade verify --db FILE "
      "--recheck K' looks for the jobs at fault");
}

Counts CountsOf(const RunSpec& run, const Result& result, Standing standing) {
  const Query& query = run.query();
  Counts counts{.max_size = run.search.max_size,
                .standing = standing,
                .histogram = {query.count_by, query.dissections, result.histogram}};
  if (!query.only_matches) AddSeries(result.found, "", counts);
  if (query.dissections) {
    AddDissections(result.dissections, query, counts);
  } else if (query.selects()) {
    AddSeries(result.matched, "matching_", counts);
  }
  if (query.selects()) counts.notes.push_back("Matching: " + ToString(query));
  return counts;
}

void AddRunToJson(const RunSpec& run, uint64_t kept_species, bool kept_truncated,
                  JsonObject& json) {
  json.Text("engine", ToString(run.search.engine)).Integer("rule", run.search.rule);
  const Query& query = run.query();
  if (query.selects()) json.Object("filter", FilterJson(query));
  if (!query.count_by.empty()) json.Texts("count_by", query.count_by);
  if (query.only_matches) json.Boolean("only_matches", true);
  if (run.keep_limit > 0) {
    json.Object("kept", JsonObject()
                            .Count("species", kept_species)
                            .Count("limit", run.keep_limit)
                            .Boolean("truncated", kept_truncated));
  }
}

std::string Describe(const RunSpec& run) {
  return absl::StrCat(
      "size ", run.search.max_size, ", ", ToString(run.search.engine), " engine",
      run.query().empty()
          ? ""
          : absl::StrCat(run.query().selects() ? ", matching " : ", with ", ToString(run.query())));
}

std::string DescribeKept(const RunSpec& run, uint64_t kept_species, bool truncated) {
  if (!truncated) {
    return absl::StrCat("kept ", kept_species, " species, which is every match; the limit is ",
                        run.keep_limit);
  }
  return absl::StrCat("kept only ", kept_species, " species: the limit of ", run.keep_limit,
                      " was reached; the rest are only counted");
}

}  // namespace bitrade
