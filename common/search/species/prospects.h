// How the vector kernel rules out expansions unbuilt, by the three shortcuts of kernel.h. See
// moves.h for the names of the triangles and vertices.

#ifndef COMMON_SEARCH_SPECIES_PROSPECTS_H_
#define COMMON_SEARCH_SPECIES_PROSPECTS_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "common/search/species/kernel.h"
#include "common/search/species/neighbourhood.h"
#include "common/search/species/rule.h"
#include "common/search/species/vector_state.h"

namespace bitrade::species {

// The expansions of one parent. Each step is taken for a whole batch before the next.
template <typename Simd, typename State>
class Prospects {
 public:
  using Lanes = typename Simd::Lanes;
  using Mask = typename Simd::Mask;

  // The first step, which chooses the rivals, and takes the other shortcuts where they pay.
  void Find(const State& parent, int size) {
    const Neighbourhood<Simd> around(parent, size);
#pragma GCC unroll 3
    for (int c = 0; c < 3; ++c) Simd::Store(around.apex[c], apex_[c].data());
    const Lanes valid_keys = Simd::Select(around.contractible, around.key, Simd::Splat(kNoKey));
    const Lanes behind = BestOpposite(valid_keys, around, parent);
    EachColour([&](int j, int k, int l) {
      const Lanes twin_far = Across<Simd>(around.apex_excess[l], parent, k) +
                             Across<Simd>(around.apex_excess[k], parent, l);
      Simd::ForEachPart([&](size_t i) {
        const auto corner = [&](int c) { return Simd::PartOf(around.corner_excess[c], i); };
        const auto at_apex = [&](int c) { return Simd::PartOf(around.apex_excess[c], i); };
        const PartLanes far = corner(k) + corner(l);
        const PartLanes key = KeyFrom<Part>(at_apex(k) + at_apex(l), corner(j), far, kNewKeyGain);
        Simd::SetPart(i, key, new_key_[j]);

        PartMask open = Simd::PartOf(InUse<Simd>(size) - around.blocked[j], i);
        if (kLooksAtTwin) {
          open = open - ((corner(j) == Part::Splat(1)) & (far > Simd::PartOf(twin_far, i)));
        }
        if (kLooksBehind) {
          static_assert(kFarWeight == -4);
          const PartLanes twice = corner(j) + corner(j);
          const PartLanes gain = twice + twice + Part::Splat(kEndWeight);
          open = open - (Simd::PartOf(behind, i) > Part::SubtractSaturating(key, gain));
        }
        Simd::SetPart(i, open, open_[j]);
      });

      const Lanes keys = Simd::Select(around.blocked[j], valid_keys, Simd::Splat(kNoKey));
      const Lanes best = Simd::Greatest(keys);
      rival_key_[j] = Simd::PartOf(best, 0);
      return rival_place_[j] = FirstPlace(Simd::ToBits(keys == best));
    });
  }

  // The second step, which takes the main shortcut. It returns the expansions that are left.
  ByColour<Mask> Unbeaten(const State& parent) const {
    ByColour<Mask> open = open_;
    EachColour([&](int j, int k, int l) {
      CloseOutranked(j, k, l, parent, open);
      return 0;
    });
    return open;
  }

 private:
  using Part = typename Simd::Part;
  using PartLanes = typename Part::Lanes;
  using PartMask = typename Part::Mask;

  // The second and third shortcuts cross edges six and three times, and the cost of a crossing
  // grows as the square of the number of registers. Beyond these bounds it is quicker to build the
  // children that they would rule out.
  static constexpr bool kLooksAtTwin = Part::kLanes == 64;
  static constexpr bool kLooksBehind = Part::kLanes == 64 || Simd::kLanes == 64;

  // Two ways to disturb a rival depend on its weights for two vertices. These tables take the
  // weight of the one that has the rival's colour, and bound that of the other.
  static constexpr auto ByWeight(int of_stranger, int of_mate, int of_hub) {
    typename State::VertexTable table{};
    table[0] = static_cast<uint8_t>(of_stranger);
    table[kMateWeight] = static_cast<uint8_t>(of_mate);
    table[kEndWeight] = static_cast<uint8_t>(of_hub);
    return table;
  }
  // For K and L: neither may be the hub, and if one is the mate, the other may not be far.
  static constexpr auto kFloors = ByWeight(kFarWeight - 1, kFarWeight, kEndWeight);
  // For the corners of t: if the hub or the mate is one, V may not be an end.
  static constexpr auto kCeilings = ByWeight(kEndWeight + 1, kEndWeight, kEndWeight);

  // If a corner of t is a hub, the triangle behind x or w is the one opposite t among the hub's
  // four. This gives the best key at any such triangle. Each key gets there by crossing the two
  // colours other than its hub's, in their order, so three crossings serve all three colours.
  static Lanes BestOpposite(const Lanes& keys, const Neighbourhood<Simd>& around,
                            const State& parent) {
    const auto hub = [&](int c) { return around.corner_excess[c] == Simd::Splat(0); };
    const auto only = [](const Mask& where, const Lanes& lanes) {
      return Simd::Select(where, lanes, Simd::Splat(kNoKey));
    };
    const Lanes first = Across<Simd>(keys, parent, 0);
    // A triangle with two hubs has no contraction, so no key of its own is lost here.
    const Lanes second = Across<Simd>(Simd::Select(hub(2), first, keys), parent, 1);
    const Lanes third =
        Across<Simd>(Simd::Max(only(hub(1), first), only(hub(0) - hub(2), second)), parent, 2);
    return Simd::Max(third, only(hub(2), second));
  }

  // Takes from `open` the expansions of each colour that the rival of colour j is sure to outrank.
  void CloseOutranked(int j, int k, int l, const State& parent, ByColour<Mask>& open) const {
    const size_t rival = rival_place_[j];
    // The weight that the rival's key gives each vertex. The hub has none, and takes an end's as a
    // mark.
    const auto corner = [&](int c) -> auto& {
      return kVertexConstants<State>[parent.vertex[c][rival]];
    };
    const auto facing = [&](int c) -> auto& { return kVertexConstants<State>[apex_[c][rival]]; };
    typename Simd::Table weights[3];
    const auto sum = [](const auto& a, const auto& b) {
      return Simd::AddTables(Simd::LoadTable(a.data()), Simd::LoadTable(b.data()));
    };
    weights[j] = sum(corner(j).end_weight, facing(j).mate_weight);
    weights[k] = sum(corner(k).end_weight, facing(k).far_weight);
    weights[l] = sum(corner(l).end_weight, facing(l).far_weight);

    Simd::ForEachPart([&](size_t i) {
      const auto at_corner = [&](int c) {
        return Part::LookUp(weights[c], Simd::LoadPart(parent.vertex[c].data(), i));
      };
      const auto at_apex = EachColour([&](int c, int /*d*/, int /*e*/) {
        return Part::LookUp(weights[c], Simd::LoadPart(apex_[c].data(), i));
      });
      const auto outranks = [&](int c, const PartLanes& gain) {
        return rival_key_[j] > Part::SubtractSaturating(Simd::PartOf(new_key_[c], i), gain);
      };
      const auto close = [&](int c, const PartMask& lost) {
        Simd::SetPart(i, Simd::PartOf(open[c], i) - lost, open[c]);
      };

      // V has the rival's own colour: it can only be the mate, since a hub cannot be expanded.
      static_assert(kMateWeight == 1);
      const PartLanes zero = Part::Splat(0);
      const PartLanes excess =
          ExcessOf<Part>(parent, j, Simd::LoadPart(parent.vertex[j].data(), i));
      close(j,
            outranks(j, at_apex[k] + at_apex[l] - Part::Select(at_corner(j) > zero, excess, zero)));

      // V has another colour c, so one of K and L has the rival's colour, and the other has colour
      // d.
      const PartLanes floor = Part::LookUp(Simd::LoadTable(kFloors.data()), at_apex[j]);
      const PartLanes ceiling = Part::LookUp(Simd::LoadTable(kCeilings.data()), at_corner(j));
      const auto other = [&](int c, int d) {
        const PartMask undisturbed = (at_apex[d] > floor) & (ceiling > at_corner(c));
        close(c, outranks(c, at_apex[j] + at_apex[d] - at_corner(c)) & undisturbed);
      };
      other(k, l);
      other(l, k);
    });
  }

  alignas(64) ByColour<std::array<uint8_t, Simd::kLanes>> apex_;
  ByColour<Lanes> new_key_;  // The key that each expansion would give its new contraction.
  ByColour<Mask> open_;      // The valid expansions, less those that lose to a near neighbour.
  // The best contraction of each colour is a rival: they have different hubs, and can be found side
  // by side. A colour that has none gets kNoKey, at any place.
  ByColour<PartLanes> rival_key_;
  ByColour<size_t> rival_place_;
};

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_PROSPECTS_H_
