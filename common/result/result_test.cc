#include "common/result/result.h"

#include <gtest/gtest.h>

#include "common/result/value_order.h"

namespace bitrade {
namespace {

Result Sample(uint64_t count, const std::string& value, const std::string& witness) {
  Result result;
  AddSpecies({.shape = {3, 4, 5}}, count, result.found);
  AddSpecies({.shape = {3, 4, 5}}, 1, result.matched);
  result.dissections[10] = {.all = 7 * count, .separated = 5, .perfect = 1, .matching = 2};
  result.histogram[{10, {value}}] = {.classes = 12, .species = 1, .witness = witness};
  return result;
}

TEST(ResultTest, AddsEveryPart) {
  Result total = Sample(2, "a", "first");
  Add(Sample(3, "a", "second"), total);
  Add(Sample(1, "b", "third"), total);
  EXPECT_EQ(total.found.at(10).species, 6);
  EXPECT_EQ(total.matched.at(10).classes, 36);
  EXPECT_EQ(total.dissections.at(10), (DissectionCounts{42, 15, 3, 6}));
  EXPECT_EQ(total.histogram.at({10, {"a"}}).classes, 24);
  EXPECT_EQ(total.histogram.at({10, {"a"}}).witness, "first");
  EXPECT_EQ(total.histogram.at({10, {"b"}}).witness, "third");
}

TEST(ResultTest, SubtractionUndoesAdditionAndLeavesNoEmptyEntries) {
  Result total = Sample(2, "a", "first");
  Add(Sample(3, "b", "second"), total);
  Subtract(Sample(2, "a", "first"), total);
  EXPECT_EQ(total, Sample(3, "b", "second"));
  Subtract(Sample(3, "b", "second"), total);
  EXPECT_EQ(total, Result{});
}

TEST(ResultTest, EqualityIgnoresOnlyWitnesses) {
  EXPECT_EQ(Sample(2, "a", "one"), Sample(2, "a", "another"));
  EXPECT_NE(Sample(2, "a", "one"), Sample(2, "b", "one"));
  EXPECT_NE(Sample(2, "a", "one"), Sample(3, "a", "one"));
}

TEST(ValueOrderTest, ComparesNumbersWithinText) {
  const std::vector<std::string> sorted = {"-10", "-2",   "",   "0", "2",
                                           "2x4", "2x10", "10", "a", "b"};
  for (size_t i = 0; i < sorted.size(); ++i) {
    for (size_t j = 0; j < sorted.size(); ++j) {
      EXPECT_EQ(NaturallyBefore(sorted[i], sorted[j]), i < j) << sorted[i] << " " << sorted[j];
    }
  }
}

}  // namespace
}  // namespace bitrade
