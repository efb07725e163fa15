#include "common/listing/listing.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "absl/strings/str_split.h"
#include "common/bitrade/species.h"
#include "common/counting/published.h"
#include "common/search/code/code.h"
#include "common/search/engine.h"

namespace bitrade {
namespace {

using Lines = std::vector<std::string>;

ListingOptions Options(Format format, bool species, Part part = {}) {
  return {.format = format, .species = species, .filter = {}, .part = part};
}

ListingSink AppendTo(std::string& text) {
  return [&text](std::string_view bytes) {
    text += bytes;
    return absl::OkStatus();
  };
}

Lines SortedLines(const std::string& text) {
  Lines lines = absl::StrSplit(text, '\n', absl::SkipEmpty());
  std::ranges::sort(lines);
  return lines;
}

Lines List(int size, const ListingOptions& options, int threads = 1) {
  std::string text;
  EXPECT_TRUE(
      ListSize(size, options, threads, SupportedInstructionSets().front(), AppendTo(text)).ok());
  return SortedLines(text);
}

TEST(Part, IsReadStrictly) {
  EXPECT_EQ(ParsePart("6/7").value().index, 6);
  EXPECT_EQ(ParsePart("6/7").value().count, 7);
  for (const char* text :
       {"", "1", "1/", "/2", "7/7", "-1/7", "0/0", "1/2/3", "a/b", "0.5/2", "0/99999999999"}) {
    EXPECT_TRUE(absl::IsInvalidArgument(ParsePart(text).status())) << text;
  }
}

TEST(Listing, GivesEveryClassAndEverySpeciesOnce) {
  for (int size = 4; size <= 15; ++size) {
    for (const bool species : {false, true}) {
      const Lines lines = List(size, Options(Format::kCanonical, species));
      EXPECT_EQ(lines.size(), species ? PublishedSpecies(size) : PublishedClasses(size));
      EXPECT_EQ(std::ranges::adjacent_find(lines), lines.end());
    }
  }
}

TEST(Listing, PartsAddUpToTheWholeRecordForRecord) {
  for (const int size : {4, 5, 6, 9, 12}) {
    for (const bool species : {false, true}) {
      const Lines whole = List(size, Options(Format::kAscii, species));
      for (const int count : {2, 7, 1000}) {
        Lines all;
        for (int index = 0; index < count; ++index) {
          const Lines part = List(size, Options(Format::kAscii, species, {index, count}));
          all.insert(all.end(), part.begin(), part.end());
        }
        std::ranges::sort(all);
        EXPECT_EQ(all, whole) << size << " in " << count;
      }
    }
  }
}

// One part is cut at a smaller size than the subtrees, and several at the same size.
TEST(Listing, LargerPartsAreBalancedAndIgnoreThreads) {
  const Lines whole = List(19, Options(Format::kGraph6, true));
  ASSERT_EQ(whole.size(), PublishedSpecies(19));
  for (const int count : {1, 2, 7}) {
    Lines all;
    for (int index = 0; index < count; ++index) {
      const Lines part =
          List(19, Options(Format::kGraph6, true, {index, count}), 1 + (index + 2) % 3);
      EXPECT_NEAR(static_cast<double>(part.size()) * count / whole.size(), 1, 0.2);
      all.insert(all.end(), part.begin(), part.end());
    }
    std::ranges::sort(all);
    EXPECT_TRUE(all == whole) << count;
  }
}

TEST(Listing, EndsAtTheFirstFailedWriteEvenAtTheLargestSize) {
  int writes = 0;
  const auto sink = [&writes](std::string_view /*bytes*/) {
    return ++writes < 3 ? absl::OkStatus() : absl::DataLossError("disk full");
  };
  const absl::Status status = ListSize(kMaxSize, Options(Format::kPlanarCode, true, {1, 1000}), 3,
                                       InstructionSet::kPortable, sink);
  EXPECT_EQ(status, absl::DataLossError("disk full"));
  EXPECT_EQ(writes, 3);
}

TEST(Listing, WritesASpeciesFromASearchAsItDoesFromItsCode) {
  const auto search = MakeSearch({.max_size = 14}, InstructionSet::kPortable).value();
  const CodeSource source = [&](const auto& visit) {
    const Visitor visitor = [&](const Triangulation& graph, const SpeciesSummary& /*summary*/) {
      if (graph.size == 14) visit(species::Encode(graph));
    };
    return search->Explore(search->Roots(), {}, visitor).status();
  };
  for (const Format format : {Format::kJsonl, Format::kCycles}) {
    std::string text;
    ASSERT_TRUE(ListCodes(source, Options(format, true), AppendTo(text)).ok());
    EXPECT_TRUE(SortedLines(text) == List(14, Options(format, true))) << ToString(format);
  }
}

TEST(Listing, WritesKeptSpeciesUpToADamagedOne) {
  const std::string code = species::Encode(ToTriangulation(Bicyclic(6, 0)));
  const CodeSource source = [&](const auto& visit) {
    EXPECT_TRUE(visit(code));
    EXPECT_FALSE(visit("junk"));
    return absl::OkStatus();
  };
  std::string text;
  const absl::Status status = ListCodes(source, Options(Format::kCanonical, false), AppendTo(text));
  EXPECT_TRUE(absl::IsDataLoss(status));
  EXPECT_EQ(std::ranges::count(text, '\n'), 3);
}

}  // namespace
}  // namespace bitrade
