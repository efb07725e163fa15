// The bytes in which the ledger stores nodes, queries and results; docs/architecture.md describes
// them. They are part of the schema, and never change within a version. Thread-safe.

#ifndef COORDINATOR_LEDGER_ENCODING_H_
#define COORDINATOR_LEDGER_ENCODING_H_

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/result/result.h"
#include "common/search/search.h"
#include "common/search/tally.h"

namespace bitrade {

// Guards against accidents, not forgery. The same on every machine and in every release.
uint64_t Digest(std::string_view bytes);

// The sum of the nodes' digests, so that their order and grouping do not matter.
uint64_t DigestOfSet(std::span<const Node> nodes);

// Each encoding ends in a checksum. The decoders are safe on any bytes, and give nothing if they
// are damaged.
std::string EncodeNodes(std::span<const Node> nodes);
std::optional<std::vector<Node>> DecodeNodes(std::string_view bytes);

// Adds a checksum to any bytes, and takes it off.
std::string Seal(std::string bytes);
std::optional<std::string_view> Unseal(std::string_view bytes);

// Requires sizes up to kMaxSize, and shapes with positive sides that fit their size.
std::string EncodeTally(const Tally& tally);
std::optional<Tally> DecodeTally(std::string_view bytes);

// A result is a sequence of tagged fields, and one with an unknown tag is refused. Witnesses are
// left out.
std::string EncodeResult(const Result& result);
std::optional<Result> DecodeResult(std::string_view bytes);
// A result from two encoded tallies, as schema 1 stored them. If they were damaged, so is it.
std::string JoinTallies(std::string_view found, std::string_view matched);

}  // namespace bitrade

#endif  // COORDINATOR_LEDGER_ENCODING_H_
