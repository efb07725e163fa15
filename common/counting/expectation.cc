#include "common/counting/expectation.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/counting/check.h"
#include "common/counting/formulas.h"
#include "common/counting/shape_formula.h"
#include "common/query/bounds.h"
#include "common/util/status_macros.h"

namespace bitrade {
namespace {

using counting::Compare;
using counting::Fault;

// Checks that `tally` holds all the classes of the wanted shapes, and no others.
CheckResult CheckShapes(std::string name, const Tally& tally, int max_size, Coverage coverage,
                        const std::function<bool(const Shape&)>& wanted, std::string success) {
  const Tally& formula = ClassesByShape(max_size);
  const auto find_fault = [&](int size, const Census& census) -> Fault {
    std::map<Shape, std::pair<uint64_t, uint64_t>> found_and_expected;
    for (const auto& [shape, count] : census.by_shape) found_and_expected[shape].first = count;
    if (formula.contains(size)) {
      for (const auto& [shape, count] : formula.at(size).by_shape) {
        if (wanted(shape)) found_and_expected[shape].second = count;
      }
    }
    for (const auto& [shape, counts] : found_and_expected) {
      const std::string unit = "classes of shape " + ToString(shape);
      if (Fault fault = Compare(counts.first, counts.second, unit.c_str(), coverage)) return fault;
    }
    return std::nullopt;
  };
  CheckResult result =
      counting::CheckEachSize(std::move(name), tally, max_size, find_fault, std::move(success));
  for (const auto& [size, census] : tally) {
    if (size < kMinSize || size > max_size) {
      counting::AddFault(size, "a count, but is outside the run", result);
    }
  }
  return result;
}

template <typename BySize>
typename BySize::mapped_type At(const BySize& by_size, int size) {
  return by_size.contains(size) ? by_size.at(size) : typename BySize::mapped_type{};
}

}  // namespace

absl::StatusOr<Expectation> Expectation::For(const Query& query, int max_size) {
  ASSIGN_OR_RETURN(auto bounds, QueryBounds::Of(query, max_size));
  return Expectation(query, max_size, std::move(bounds));
}

Expectation::Expectation(Query query, int max_size, std::shared_ptr<const QueryBounds> bounds)
    : query_(std::move(query)),
      max_size_(max_size),
      bounds_(std::move(bounds)),
      classes_(max_size + 1) {
  if (counts_everything()) {
    for (int size = kMinSize; size <= max_size; ++size) classes_[size] = ClassCount(size);
    return;
  }
  for (const auto& [size, census] : ClassesByShape(max_size)) {
    for (const auto& [shape, count] : census.by_shape) {
      if (!bounds_->pruner().PrunesShape(shape)) classes_[size] += count;
    }
  }
}

bool Expectation::exact() const { return !bounds_->pruner().bounds_degrees(); }

bool Expectation::counts_everything() const { return bounds_->pruner().empty(); }

uint64_t Expectation::Classes(int size) const {
  return size < 0 || size > max_size_ ? 0 : classes_[size];
}

uint64_t Expectation::TotalClasses() const { return std::reduce(classes_.begin(), classes_.end()); }

std::optional<double> Expectation::FractionDone(const Result& result, bool complete) const {
  if (!exact() || TotalClasses() == 0) return complete ? std::optional(1.0) : std::nullopt;
  uint64_t found = 0;
  for (const auto& [size, census] : result.found) found += census.classes;
  return std::min(static_cast<double>(found) / static_cast<double>(TotalClasses()),
                  complete ? 1.0 : std::nextafter(1.0, 0.0));
}

absl::Status Expectation::CheckPossible(const Result& part) const {
  const auto check = [&](int size, uint64_t classes) {
    if (size < kMinSize || size > max_size_) {
      return absl::InvalidArgumentError(
          absl::StrCat("it counts size ", size, ", outside ", kMinSize, " to ", max_size_));
    }
    if (classes <= Classes(size)) return absl::OkStatus();
    return absl::InvalidArgumentError(absl::StrCat("it counts ", classes, " classes of size ", size,
                                                   ", and only ", Classes(size), " exist"));
  };
  for (const auto& [size, census] : part.found) RETURN_IF_ERROR(check(size, census.classes));
  for (const auto& [size, census] : part.matched) RETURN_IF_ERROR(check(size, census.classes));
  for (const auto& [size, counts] : part.dissections) RETURN_IF_ERROR(check(size, 0));
  for (const auto& [key, row] : part.histogram) RETURN_IF_ERROR(check(key.size, row.classes));
  return absl::OkStatus();
}

std::vector<CheckResult> Expectation::Certify(const Result& result, Coverage coverage) const {
  std::vector<CheckResult> checks = {CheckCensus(result.found, max_size_, coverage)};
  if (counts_everything()) checks = bitrade::Certify(result.found, max_size_, coverage);

  const std::string agreement = counting::Agreement(max_size_, coverage);
  const auto entered = [&](const Shape& shape) { return !bounds_->pruner().PrunesShape(shape); };
  checks.push_back(
      exact()
          ? CheckShapes("shape formula", result.found, max_size_, coverage, entered, agreement)
          : CheckShapes(
                "shape bound", result.found, max_size_, Coverage::kPartial, entered,
                "no shape has too many, but no formula can check a run that is pruned by degree"));
  if (bounds_->selects_by_shape_alone()) {
    const auto matches = [&](const Shape& shape) { return bounds_->MayMatch(shape); };
    checks.push_back(CheckShapes("shape formula for the matches", result.matched, max_size_,
                                 coverage, matches, agreement));
  }
  if (!query_.count_by.empty()) checks.push_back(CheckHistogram(result, coverage));
  return checks;
}

CheckResult Expectation::CheckHistogram(const Result& result, Coverage coverage) const {
  std::map<int, absl::uint128> sums;
  for (const auto& [key, row] : result.histogram) {
    sums[key.size] += query_.dissections ? row.dissections : row.classes;
  }
  const auto find_fault = [&](int size, const Census& census) {
    if (query_.dissections) {
      const DissectionCounts counts = At(result.dissections, size);
      return Compare(sums[size], query_.selects() ? counts.matching : counts.all,
                     "dissections in its rows", Coverage::kComplete);
    }
    // The paper engine fills rows a species at a time, but finds classes one by one.
    const bool in_step = query_.selects() || coverage == Coverage::kComplete;
    return Compare(sums[size], in_step ? census.classes : Classes(size), "classes in its rows",
                   in_step ? Coverage::kComplete : Coverage::kPartial);
  };
  return counting::CheckEachSize("histogram", query_.selects() ? result.matched : result.found,
                                 max_size_, find_fault, "its rows fit the totals");
}

}  // namespace bitrade
