#include "common/search/filter/filter.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <utility>

#include "common/bitrade/canonical.h"
#include "common/bitrade/species.h"
#include "common/counting/published.h"
#include "common/search/engine.h"
#include "common/search/filter/filtered_search.h"

namespace bitrade {
namespace {

bool HasOddSize(const Triangulation& graph, const SpeciesSummary& /*species*/) {
  return graph.size % 2 == 1;
}

const FilterRegistration kOdd({"odd", 3, "species of odd size", HasOddSize});
const FilterRegistration kTwice({"twice", 1, "", HasOddSize});
const FilterRegistration kTwiceAgain({"twice", 2, "", HasOddSize});
const FilterRegistration kSpaced({"a b", 1, "", HasOddSize});
const FilterRegistration kNoVersion({"no-version", 0, "", HasOddSize});
const FilterRegistration kNoFunction({"no_function", 1, "", nullptr});

FilterSpec Spec(std::optional<Shape> shape, int min_automorphisms = 0,
                bool four_connected = false) {
  return {shape, min_automorphisms, four_connected, "", 0};
}

FilterSpec Named(const std::string& name, int version = 0) {
  return {std::nullopt, 0, false, name, version};
}

std::unique_ptr<Search> SearchTo(int max_size, Engine engine = Engine::kSpecies) {
  return MakeSearch({engine, LatestRule(engine), max_size}, InstructionSet::kPortable).value();
}

Findings FindAll(const Search& search, const FilterSpec& spec, size_t max_kept = 0) {
  return FilteredSearch(search, Filter::Make(spec).value(), search.Roots(), {}, max_kept).value();
}

void ExpectRefusal(const absl::StatusOr<Filter>& filter, absl::StatusCode code, const char* words) {
  EXPECT_EQ(filter.status().code(), code) << filter.status();
  EXPECT_TRUE(filter.status().ToString().find(words) != std::string::npos) << filter.status();
}

TEST(Filter, RefusesJustTheShapesThatNoBitradeHas) {
  const Tally tally = FindAll(*SearchTo(18), {}).tally;
  for (int r = 0; r <= 20; ++r) {
    for (int c = 0; c <= 20; ++c) {
      for (int s = 0; s <= 20; ++s) {
        const Shape shape = {r, c, s};
        const auto census = tally.find(SphericalSize(shape));
        const bool exists = census != tally.end() && census->second.by_shape.contains(shape);
        ASSERT_EQ(Filter::Make(Spec(shape), 18).ok(), exists) << ToString(shape);
      }
    }
  }
}

TEST(Filter, SaysWhatIsWrong) {
  using enum absl::StatusCode;
  ExpectRefusal(Filter::Make(Spec(Shape{1, 3, 3})), kInvalidArgument, "at least 2 rows");
  ExpectRefusal(Filter::Make(Spec(Shape{3, 3, 5})), kInvalidArgument, "no number may pass 4");
  ExpectRefusal(Filter::Make(Spec(Shape{5, 5, 5}), 12), kInvalidArgument, "means size 13");
  ExpectRefusal(Filter::Make(Spec(Shape{INT32_MAX, INT32_MAX, INT32_MAX})), kInvalidArgument,
                "means size 6442450939");
  ExpectRefusal(Filter::Make(Spec({}, -1)), kInvalidArgument, "-1");
  ExpectRefusal(Filter::Make(Named("", 1)), kInvalidArgument, "no name");
  ExpectRefusal(Filter::Make(Named("even")), kNotFound, "'odd'");
  ExpectRefusal(Filter::Make(Named("odd", 2)), kFailedPrecondition, "has version 3");
  ExpectRefusal(Filter::Make(Named("twice")), kFailedPrecondition, "more than once");
  ExpectRefusal(Filter::Make(Named("a b")), kFailedPrecondition, "needs a name");
  ExpectRefusal(Filter::Make(Named("no-version")), kFailedPrecondition, "needs a version");
  ExpectRefusal(Filter::Make(Named("no_function")), kFailedPrecondition, "no function");
}

TEST(Filter, TakesTheVersionOfThisBinary) {
  EXPECT_EQ(Filter::Make(Named("odd")).value().spec(), Named("odd", 3));
  EXPECT_EQ(ToString(FilterSpec{Shape{3, 3, 4}, 2, true, "odd", 3}),
            "--shape 3,3,4 --min-automorphisms 2 --four-connected --filter odd (version 3)");
  EXPECT_EQ(ToString(FilterSpec{}), "no filter");
}

TEST(FilteredSearch, FindsThePublishedFourConnectedSpecies) {
  const CheckResult check =
      CompareFourConnectedWithPublished(FindAll(*SearchTo(20), Spec({}, 0, true)).matches, 20);
  EXPECT_TRUE(check.passed()) << check.detail;
}

TEST(FilteredSearch, CountsTheClassesThatMatchOneByOne) {
  const auto search = SearchTo(14);
  for (const FilterSpec& spec : {Spec(Shape{4, 5, 6}), Spec(Shape{6, 5, 5}, 2), Spec({}, 3),
                                 Spec(Shape{4, 4, 4}, 0, true), Named("odd")}) {
    Tally expected;
    const auto visit = [&](const Triangulation& graph, const SpeciesSummary& /*summary*/) {
      bool any = false;
      for (const Triangulation& member : ClassesOfSpecies(graph)) {
        const int order = std::stoi(AutomorphismOrder(ToTau(member)));
        if (spec.shape.value_or(ShapeOf(member)) != ShapeOf(member) ||
            order < spec.min_automorphisms || (spec.four_connected && !IsFourConnected(member)) ||
            (!spec.name.empty() && member.size % 2 == 0)) {
          continue;
        }
        Census& census = expected[graph.size];
        census.species += static_cast<int>(!std::exchange(any, true));
        ++census.classes;
        ++census.by_shape[ShapeOf(member)];
        ++census.by_automorphisms[order];
      }
    };
    const Tally all = search->Explore(search->Roots(), {}, visit).value().tally;
    ASSERT_FALSE(expected.empty()) << ToString(spec);
    for (const Engine engine : {Engine::kSpecies, Engine::kPaper}) {
      const Findings findings = FindAll(*SearchTo(14, engine), spec);
      EXPECT_TRUE(findings.matches == expected) << ToString(spec);
      EXPECT_TRUE(findings.tally == all);
      EXPECT_TRUE(findings.kept.empty());
    }
  }
}

TEST(FilteredSearch, StopsWhenFullAndDropsNoMatch) {
  for (const FilterSpec& spec : {FilterSpec{}, Spec({}, 0, true)}) {
    const Findings whole = FindAll(*SearchTo(13), spec, 1000);
    ASSERT_TRUE(whole.remaining.empty());
    EXPECT_EQ(whole.kept.size(), spec.empty() ? 112 : 50);
    for (const Engine engine : {Engine::kSpecies, Engine::kPaper}) {
      for (const size_t max_kept : {1, 7}) {
        const auto search = SearchTo(13, engine);
        Findings sum;
        for (sum.remaining = search->Roots(); !sum.remaining.empty();) {
          const Findings piece =
              FilteredSearch(*search, *Filter::Make(spec), sum.remaining, {}, max_kept).value();
          ASSERT_LE(piece.kept.size(), max_kept);
          Add(piece.tally, sum.tally);
          Add(piece.matches, sum.matches);
          sum.kept.insert(sum.kept.end(), piece.kept.begin(), piece.kept.end());
          sum.remaining = piece.remaining;
        }
        EXPECT_TRUE(sum.tally == whole.tally && sum.matches == whole.matches);
        EXPECT_TRUE(std::ranges::is_permutation(sum.kept, whole.kept));
      }
    }
  }
}

TEST(FilteredSearch, StillHonoursTheCallersLimits) {
  const auto search = SearchTo(13);
  Limits limits;
  limits.should_stop = [] { return true; };
  const Findings findings = FilteredSearch(*search, {}, search->Roots(), limits, 1000).value();
  EXPECT_EQ(findings.kept.size(), 1);
  EXPECT_FALSE(findings.remaining.empty());
  EXPECT_TRUE(FindAll(*search, {}).matches.empty());
  EXPECT_FALSE(FilteredSearch(*search, {}, std::vector<Node>{"junk"}, {}, 0).ok());
}

}  // namespace
}  // namespace bitrade
