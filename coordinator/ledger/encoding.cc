#include "coordinator/ledger/encoding.h"

#include <algorithm>
#include <array>

namespace bitrade {
namespace {

constexpr size_t kChecksumBytes = 4;
constexpr uint64_t kClassesPerSpecies = 12;  // Nearly always.
// A shape is stored as rows * kSides + columns.
constexpr int kSides = kMaxSize + 2;

void PutNumber(uint64_t number, std::string& out) {
  for (; number >= 0x80; number >>= 7) out.push_back(static_cast<char>(number | 0x80));
  out.push_back(static_cast<char>(number));
}

void PutText(std::string_view text, std::string& out) {
  PutNumber(text.size(), out);
  out += text;
}

// Stores `number` as its distance from `guess`, with the sign in the lowest bit.
void PutNear(uint64_t number, uint64_t guess, std::string& out) {
  const uint64_t step = number - guess;
  PutNumber((step << 1) ^ (0 - (step >> 63)), out);
}

uint64_t Sum(const std::map<Shape, uint64_t>& counts) {
  uint64_t sum = 0;
  for (const auto& [shape, count] : counts) sum += count;
  return sum;
}

// Reads zeros once it has failed, so a caller checks ok() only at the end of a loop.
class Cursor {
 public:
  explicit Cursor(std::string_view bytes) : rest_(bytes) {}

  bool ok() const { return ok_; }
  bool more() const { return ok_ && !rest_.empty(); }
  void Require(bool condition) { ok_ = ok_ && condition; }

  std::string_view Bytes(uint64_t count) {
    Require(count <= rest_.size());
    if (!ok_) return "";
    const std::string_view bytes = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return bytes;
  }

  uint64_t Number() {
    uint64_t number = 0;
    for (int shift = 0; shift < 64 && more(); shift += 7) {
      const auto byte = static_cast<uint8_t>(Bytes(1).front());
      number |= uint64_t{byte & 0x7fU} << shift;
      if (byte < 0x80) return number;
    }
    ok_ = false;
    return 0;
  }

  std::string_view Text() { return Bytes(Number()); }

  uint64_t Near(uint64_t guess) {
    const uint64_t number = Number();
    return guess + ((number >> 1) ^ (0 - (number & 1)));
  }

  int NumberUpTo(int most) {
    const uint64_t number = Number();
    Require(number <= static_cast<uint64_t>(most));
    return ok_ ? static_cast<int>(number) : 0;
  }

 private:
  std::string_view rest_;
  bool ok_ = true;
};

std::string Checksum(std::string_view bytes) {
  const uint64_t digest = Digest(bytes);
  std::string checksum;
  for (size_t i = 0; i < kChecksumBytes; ++i) checksum += static_cast<char>(digest >> (8 * i));
  return checksum;
}

Cursor Open(std::string_view bytes) {
  const std::optional<std::string_view> body = Unseal(bytes);
  Cursor cursor(body.value_or(""));
  cursor.Require(body.has_value());
  return cursor;
}

int Key(int rows, int columns) { return (rows * kSides) + columns; }

// Whether every ordering of a shape has the same count, as it does when whole species are counted.
bool IsSymmetric(const Census& census) {
  std::array<uint64_t, size_t{kSides} * kSides> counts{};
  for (const auto& [shape, count] : census.by_shape) counts[Key(shape.rows, shape.columns)] = count;
  return std::ranges::all_of(census.by_shape, [&](const auto& entry) {
    const auto& [shape, count] = entry;
    return count != 0 && counts[Key(shape.columns, shape.rows)] == count &&
           counts[Key(shape.columns, shape.symbols)] == count;
  });
}

void PutShapes(const Census& census, std::string& out) {
  const bool symmetric = IsSymmetric(census);
  std::string entries;
  uint64_t count = 0;
  int previous = 0;
  for (const auto& [shape, classes] : census.by_shape) {
    if (symmetric && (shape.rows > shape.columns || shape.columns > shape.symbols)) continue;
    PutNumber(Key(shape.rows, shape.columns) - previous, entries);
    PutNumber(classes, entries);
    previous = Key(shape.rows, shape.columns);
    ++count;
  }
  PutNumber((2 * count) + (symmetric ? 1 : 0), out);
  out += entries;
}

void GetShapes(Cursor& cursor, int size, Census& census) {
  const int header = cursor.NumberUpTo(2 * kSides * kSides);
  const bool symmetric = header % 2 == 1;
  int key = 0;
  for (int i = 0; i < header / 2 && cursor.ok(); ++i) {
    key += cursor.NumberUpTo(kSides * kSides);
    std::array<int, 3> sides = {key / kSides, key % kSides, 0};
    sides[2] = size + 2 - sides[0] - sides[1];
    cursor.Require(std::ranges::min(sides) >= 1);
    const uint64_t classes = cursor.Number();
    do {
      census.by_shape[{sides[0], sides[1], sides[2]}] = classes;
    } while (symmetric && std::ranges::next_permutation(sides).found);
  }
}

// The tags of a result's fields. None is ever reused.
enum Tag { kFound = 1, kMatched = 2, kDissections = 3, kHistogram = 4 };

void PutField(Tag tag, std::string_view value, std::string& out) {
  PutNumber(tag, out);
  PutText(value, out);
}

std::string EncodeDissections(const DissectionTally& tally) {
  std::string out;
  for (const auto& [size, counts] : tally) {
    PutNumber(size, out);
    for (const uint64_t count : {counts.all, counts.separated, counts.perfect, counts.matching}) {
      PutNumber(count, out);
    }
  }
  return out;
}

std::optional<DissectionTally> DecodeDissections(std::string_view bytes) {
  Cursor cursor(bytes);
  DissectionTally tally;
  while (cursor.more()) {
    const int size = cursor.NumberUpTo(kMaxSize);
    const DissectionCounts counts{cursor.Number(), cursor.Number(), cursor.Number(),
                                  cursor.Number()};
    cursor.Require(size >= kMinSize && tally.emplace(size, counts).second);
  }
  return cursor.ok() ? std::optional(std::move(tally)) : std::nullopt;
}

std::string EncodeHistogram(const Histogram& histogram) {
  std::string out;
  for (const auto& [key, row] : histogram) {
    PutNumber(key.size, out);
    PutNumber(key.values.size(), out);
    for (const std::string& value : key.values) PutText(value, out);
    PutNumber(row.species, out);
    PutNear(row.classes, kClassesPerSpecies * row.species, out);
    PutNumber(row.dissections, out);
  }
  return out;
}

std::optional<Histogram> DecodeHistogram(std::string_view bytes) {
  Cursor cursor(bytes);
  Histogram histogram;
  while (cursor.more()) {
    RowKey key{cursor.NumberUpTo(kMaxSize), {}};
    key.values.resize(cursor.NumberUpTo(kMaxCountBy));
    for (std::string& value : key.values) value = cursor.Text();
    RowCounts row;
    row.species = cursor.Number();
    row.classes = cursor.Near(kClassesPerSpecies * row.species);
    row.dissections = cursor.Number();
    cursor.Require(key.size >= kMinSize && histogram.emplace(key, row).second);
  }
  return cursor.ok() ? std::optional(std::move(histogram)) : std::nullopt;
}

bool GetField(uint64_t tag, std::string_view value, Result& result) {
  const auto set = [](auto decoded, auto& field) {
    if (!decoded) return false;
    field = *std::move(decoded);
    return true;
  };
  switch (tag) {
    case kFound:
      return set(DecodeTally(value), result.found);
    case kMatched:
      return set(DecodeTally(value), result.matched);
    case kDissections:
      return set(DecodeDissections(value), result.dissections);
    case kHistogram:
      return set(DecodeHistogram(value), result.histogram);
    default:
      return false;
  }
}

}  // namespace

std::string Seal(std::string bytes) {
  bytes += Checksum(bytes);
  return bytes;
}

std::optional<std::string_view> Unseal(std::string_view bytes) {
  const std::string_view body =
      bytes.substr(0, bytes.size() - std::min(bytes.size(), kChecksumBytes));
  if (bytes.substr(body.size()) != Checksum(body)) return std::nullopt;
  return body;
}

uint64_t Digest(std::string_view bytes) {
  // FNV-1a, then SplitMix64's finaliser, without which sums of similar nodes' digests collide.
  uint64_t digest = 0xcbf29ce484222325;
  for (const char byte : bytes) digest = (digest ^ static_cast<uint8_t>(byte)) * 0x100000001b3;
  digest = (digest ^ (digest >> 30)) * 0xbf58476d1ce4e5b9;
  digest = (digest ^ (digest >> 27)) * 0x94d049bb133111eb;
  return digest ^ (digest >> 31);
}

uint64_t DigestOfSet(std::span<const Node> nodes) {
  uint64_t sum = 0;
  for (const Node& node : nodes) sum += Digest(node);
  return sum;
}

std::string EncodeNodes(std::span<const Node> nodes) {
  std::string out;
  for (const Node& node : nodes) PutText(node, out);
  return Seal(std::move(out));
}

std::optional<std::vector<Node>> DecodeNodes(std::string_view bytes) {
  Cursor cursor = Open(bytes);
  std::vector<Node> nodes;
  while (cursor.more()) nodes.emplace_back(cursor.Text());
  if (!cursor.ok()) return std::nullopt;
  return nodes;
}

std::string EncodeTally(const Tally& tally) {
  std::string out;
  for (const auto& [size, census] : tally) {
    PutNumber(size, out);
    PutShapes(census, out);
    PutNear(census.classes, Sum(census.by_shape), out);
    PutNear(census.species, census.classes / kClassesPerSpecies, out);
    PutNumber(census.by_automorphisms.size(), out);
    for (const auto& [order, classes] : census.by_automorphisms) {
      PutNumber(order, out);
      PutNear(classes, order == 1 ? census.classes : 0, out);
    }
  }
  return Seal(std::move(out));
}

std::optional<Tally> DecodeTally(std::string_view bytes) {
  Cursor cursor = Open(bytes);
  Tally tally;
  while (cursor.more()) {
    const int size = cursor.NumberUpTo(kMaxSize);
    cursor.Require(size >= kMinSize && !tally.contains(size));
    Census& census = tally[size];
    GetShapes(cursor, size, census);
    census.classes = cursor.Near(Sum(census.by_shape));
    census.species = cursor.Near(census.classes / kClassesPerSpecies);
    for (int orders = cursor.NumberUpTo(kMaxSize); orders > 0; --orders) {
      const int order = cursor.NumberUpTo(size);
      cursor.Require(order >= 1);
      census.by_automorphisms[order] = cursor.Near(order == 1 ? census.classes : 0);
    }
  }
  if (!cursor.ok()) return std::nullopt;
  return tally;
}

std::string EncodeResult(const Result& result) {
  std::string out;
  if (!result.found.empty()) PutField(kFound, EncodeTally(result.found), out);
  if (!result.matched.empty()) PutField(kMatched, EncodeTally(result.matched), out);
  if (!result.dissections.empty())
    PutField(kDissections, EncodeDissections(result.dissections), out);
  if (!result.histogram.empty()) PutField(kHistogram, EncodeHistogram(result.histogram), out);
  return Seal(std::move(out));
}

std::optional<Result> DecodeResult(std::string_view bytes) {
  Cursor cursor = Open(bytes);
  Result result;
  for (uint64_t last_tag = 0; cursor.more();) {
    const uint64_t tag = cursor.Number();
    cursor.Require(tag > last_tag && GetField(tag, cursor.Text(), result));
    last_tag = tag;
  }
  return cursor.ok() ? std::optional(std::move(result)) : std::nullopt;
}

std::string JoinTallies(std::string_view found, std::string_view matched) {
  std::string out;
  PutField(kFound, found, out);
  PutField(kMatched, matched, out);
  return Seal(std::move(out));
}

}  // namespace bitrade
