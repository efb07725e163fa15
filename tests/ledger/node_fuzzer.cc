// Feeds both engines' CheckNode. Whatever one accepts must be a node of its tree.

#include <algorithm>
#include <array>
#include <cstdint>

#include "common/search/engine.h"
#include "tests/ledger/fuzzing.h"

namespace bitrade {
namespace {

std::vector<Node> Children(const Search& search, const Node& node) {
  Limits one_step;
  one_step.depth = 1;
  return search.Explore({&node, 1}, one_step, {}).value().remaining;
}

struct Target {
  explicit Target(Engine engine)
      : search(*MakeSearch({engine, LatestRule(engine), kMaxSize},
                           SupportedInstructionSets().front())),
        samples(search->Roots()) {
    for (size_t i = 0; i < samples.size() && samples.size() < 256; ++i) {
      const std::vector<Node> children = Children(*search, samples[i]);
      if (!children.empty()) samples.push_back(children[i % children.size()]);
    }
  }

  void Try(const Node& node) const {
    const absl::StatusOr<int> size = search->CheckNode(node);
    if (!size.ok()) return Require(!search->Explore({&node, 1}, {}, {}).ok());
    const std::optional<Node> parent = search->Parent(node);
    if (parent) Require(search->CheckNode(*parent).value() == *size - 1);
    Require(std::ranges::count(parent ? Children(*search, *parent) : search->Roots(), node) == 1);
  }

  std::unique_ptr<Search> search;
  std::vector<Node> samples;
};

}  // namespace
}  // namespace bitrade

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using bitrade::Target;
  static const std::array kTargets = {Target(bitrade::Engine::kSpecies),
                                      Target(bitrade::Engine::kPaper)};
  const std::string input(data, data + size);
  for (const Target& target : kTargets) {
    target.Try(input);
    if (size == 0) continue;
    const bitrade::Node& sample = target.samples[data[0] % target.samples.size()];
    const bitrade::Node edited = bitrade::Edited(sample, input.substr(1));
    if (edited != sample) target.Try(edited);
  }
  return 0;
}
