// Uses the libraries as a program written for release 1.0.0 does. Never change it to suit a later
// release: a change that breaks it breaks that program too.

#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "common/bitrade/bitrade.h"
#include "common/bitrade/canonical.h"
#include "common/bitrade/slide.h"
#include "common/bitrade/species.h"
#include "common/bitrade/tau.h"
#include "common/counting/certify.h"
#include "common/counting/formulas.h"
#include "common/formats/codecs.h"
#include "common/formats/drawing.h"
#include "common/formats/embedding.h"
#include "common/formats/file_actions.h"
#include "common/formats/format.h"
#include "common/formats/inspection.h"
#include "common/formats/layout.h"
#include "common/formats/reader.h"
#include "common/formats/writer.h"
#include "common/listing/listing.h"
#include "common/search/engine.h"
#include "common/search/filter/filter.h"
#include "common/search/filter/filtered_search.h"
#include "common/search/filter/named_filter.h"

namespace {

using bitrade::Format;

bitrade::Bitrade Intercalate() {
  bitrade::Bitrade trade;
  trade.halves[0] = {{0, 0, 0}, {0, 1, 1}, {1, 0, 1}, {1, 1, 0}};
  trade.halves[1] = {{0, 0, 1}, {0, 1, 0}, {1, 0, 0}, {1, 1, 1}};
  return trade;
}

TEST(Bitrade, IsCheckedAndMeasured) {
  bitrade::Bitrade trade = Intercalate();
  EXPECT_FALSE(bitrade::FindViolation(trade));
  EXPECT_EQ(bitrade::ToString(bitrade::ShapeOf(trade)), "2,2,2");
  EXPECT_TRUE(bitrade::UnseparatedLines(trade).empty());

  const bitrade::Tau tau = bitrade::ToTau(trade);
  EXPECT_EQ(bitrade::Genus(tau), 0);
  EXPECT_EQ(bitrade::AutomorphismOrder(tau), "4");
  EXPECT_TRUE(bitrade::CanonicalForm(tau) == bitrade::CanonicalForm(bitrade::Bicyclic(4, 0)));

  trade.halves[1] = trade.halves[0];
  EXPECT_EQ(bitrade::FindViolation(trade)->kind, bitrade::Violation::Kind::kNotDisjoint);
}

TEST(Bitrade, SlidesAndHasASpecies) {
  const bitrade::Tau parent = bitrade::Bicyclic(6, bitrade::kRow);
  EXPECT_EQ(bitrade::ClassesOfSpecies(bitrade::ToTriangulation(parent)).size(), 3u);
  bitrade::Canonicalizer canonicalizer;
  canonicalizer.Run(parent);
  EXPECT_EQ(canonicalizer.automorphism_order(), 6);

  bitrade::Tau child = parent;
  const bitrade::Slide slide = {.direction = bitrade::kRow, .point = 0};
  ASSERT_TRUE(bitrade::CanExpand(slide, child));
  bitrade::Expand(slide, child);
  EXPECT_EQ(child.size(), 7);
  EXPECT_TRUE(bitrade::IsSpherical(child));
  bitrade::Contract({.direction = bitrade::kRow, .point = 6}, child);
  EXPECT_TRUE(child == parent);
}

TEST(Formats, KeepTheirNamesAndReadWhatTheyWrite) {
  const std::vector<std::pair<Format, std::string>> formats = {
      {Format::kGrid, "grid"},
      {Format::kCycles, "cycles"},
      {Format::kTriples, "triples"},
      {Format::kTriplesBinary, "triples-binary"},
      {Format::kPlanarCode, "planar_code"},
      {Format::kAscii, "ascii"},
      {Format::kGraph6, "graph6"},
      {Format::kJsonl, "jsonl"},
      {Format::kSage, "sage"},
      {Format::kLatex, "latex"},
      {Format::kCanonical, "canonical"}};
  for (const auto& [format, name] : formats) {
    EXPECT_EQ(bitrade::ToString(format), name);
    EXPECT_EQ(bitrade::ParseFormat(name).value(), format);
    std::string text(bitrade::FileHeader(format));
    ASSERT_TRUE(bitrade::AppendRecord(format, Intercalate(), text).ok());
    const auto reader = bitrade::Reader::FromString(text);
    EXPECT_EQ(reader->Next().value().value().bitrade.size(), 4) << name;
    EXPECT_EQ(reader->format(), format);
    EXPECT_FALSE(reader->Next().value());
  }
}

TEST(Formats, InspectAndDrawARecord) {
  const std::vector<bitrade::LabelledBitrade> records = {
      bitrade::Complete({.bitrade = Intercalate(), .labels = {}, .row_lines = {}}, "here").value()};
  const bitrade::Tau tau = bitrade::ToTau(records[0].bitrade);
  const bitrade::Inspection facts = bitrade::Inspect(records[0]);
  EXPECT_EQ(facts.automorphisms, "4");
  EXPECT_EQ(facts.canonical, bitrade::formats::CanonicalText(tau));
  EXPECT_NE(bitrade::ToJson(facts).find("\"genus\""), std::string::npos);
  EXPECT_NE(bitrade::DrawSvg(records).find("<svg"), std::string::npos);
  EXPECT_EQ(bitrade::formats::ToRings(tau).size(), 6u);
  EXPECT_EQ(bitrade::formats::LayOut(tau).vertices.size(), 6u);
}

TEST(Formats, ActOnAFile) {
  std::string grid, triples;
  ASSERT_TRUE(bitrade::AppendRecord(Format::kGrid, Intercalate(), grid).ok());
  ASSERT_TRUE(bitrade::AppendRecord(Format::kTriples, Intercalate(), triples).ok());
  const bitrade::InputFile file = {.path = testing::TempDir() + "/grid", .format = std::nullopt};
  std::ofstream(file.path) << grid;

  std::ostringstream converted, inspected, drawn;
  EXPECT_TRUE(bitrade::ConvertFile(file, Format::kTriples, converted).ok());
  EXPECT_EQ(converted.str(), triples);
  EXPECT_TRUE(bitrade::InspectFile(file, /*as_json=*/true, inspected).ok());
  EXPECT_TRUE(inspected.str().starts_with("{"));
  EXPECT_TRUE(bitrade::DrawFile(file, 1, "-", drawn).ok());
  EXPECT_NE(drawn.str().find("<svg"), std::string::npos);
}

TEST(Formulas, GiveThePublishedCounts) {
  EXPECT_EQ(bitrade::ClassCount(24), 297753519u);
  EXPECT_EQ(bitrade::TotalClassCount(6), 4u);
  EXPECT_EQ(bitrade::RootedCount(6), 3u);
}

std::unique_ptr<bitrade::Search> SearchTo(int max_size) {
  return bitrade::MakeSearch({bitrade::Engine::kSpecies, 1, max_size},
                             bitrade::InstructionSet::kPortable)
      .value();
}

TEST(Formulas, CertifyASearch) {
  const auto search = SearchTo(12);
  uint64_t visited = 0;
  const auto visit = [&](const bitrade::Triangulation&, const bitrade::SpeciesSummary& species) {
    visited += species.classes;
  };
  auto [tally, remaining] = search->Explore(search->Roots(), {}, visit).value();
  EXPECT_EQ(visited, bitrade::TotalClassCount(12));
  EXPECT_TRUE(remaining.empty());
  EXPECT_TRUE(std::ranges::all_of(bitrade::Certify(tally, 12), &bitrade::CheckResult::passed));
  ++tally[12].classes;
  EXPECT_EQ(bitrade::Certify(tally, 12)[1].sizes_at_fault, std::vector{12});
}

const bitrade::FilterRegistration kEven({
    .name = "even",
    .version = 2,
    .description = "species of even size",
    .matches = [](const bitrade::Triangulation& graph,
                  const bitrade::SpeciesSummary&) { return graph.size % 2 == 0; },
});

TEST(Filter, IsAppliedToASearch) {
  EXPECT_EQ(bitrade::FindNamedFilter("even").value().version, 2);
  bitrade::FilterSpec spec;
  spec.name = "even";
  const bitrade::Filter filter = bitrade::Filter::Make(spec).value();
  EXPECT_EQ(bitrade::ToString(filter.spec()), "--filter even (version 2)");

  const auto search = SearchTo(7);
  const bitrade::Findings found =
      bitrade::FilteredSearch(*search, filter, search->Roots(), {}, /*max_kept=*/10).value();
  EXPECT_EQ(found.tally.at(7).classes, bitrade::ClassCount(7));
  EXPECT_EQ(found.matches.at(6).classes, 3u);
  EXPECT_FALSE(found.matches.contains(7));
  EXPECT_EQ(found.kept.size(), 2u);
}

TEST(Filter, IsAppliedToAListing) {
  bitrade::FilterSpec spec;
  spec.shape = bitrade::ParseShape("2,3,3").value();
  spec.min_automorphisms = 2;
  spec.four_connected = true;
  bitrade::ListingOptions options;
  options.format = Format::kCanonical;
  options.filter = bitrade::Filter::Make(spec, /*max_size=*/6).value();
  std::string listed;
  const auto sink = [&](std::string_view bytes) {
    listed += bytes;
    return absl::OkStatus();
  };
  ASSERT_TRUE(bitrade::ListSize(6, options, 1, bitrade::InstructionSet::kPortable, sink).ok());
  EXPECT_EQ(listed, bitrade::formats::CanonicalText(bitrade::Bicyclic(6, bitrade::kRow)) + "\n");
}

}  // namespace
