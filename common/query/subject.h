// One bitrade or dissection, as a property sees it. It works out each form and fact when first
// asked, and keeps it. One thread at a time, even for const methods.

#ifndef COMMON_QUERY_SUBJECT_H_
#define COMMON_QUERY_SUBJECT_H_

#include <gmpxx.h>

#include <optional>
#include <utility>
#include <vector>

#include "common/bitrade/bitrade.h"
#include "common/bitrade/shape.h"
#include "common/bitrade/tau.h"
#include "common/bitrade/triangulation.h"
#include "common/group/abelian_group.h"
#include "common/query/value.h"
#include "common/search/traits.h"

namespace bitrade {

struct ClassifiedDissection;
struct Property;

// A set of the facts by which a search can sort species, or dissections, into groups cheaply.
using Facts = unsigned;
inline constexpr Facts kSizeFact = 1 << 0;
inline constexpr Facts kShapeFact = 1 << 1 | kSizeFact;
inline constexpr Facts kSymmetryFact = 1 << 2;  // Automorphisms, classes and chirality.
inline constexpr Facts kMaxDegreeFact = 1 << 3;
inline constexpr Facts kDegreesFact = 1 << 4;
inline constexpr Facts kSeparatingTrianglesFact = 1 << 5;
inline constexpr Facts kGroupFact = 1 << 6;
// These three are as in DissectionDetail.
inline constexpr Facts kDissectionKindFact = 1 << 7 | kSizeFact;
inline constexpr Facts kDissectionSideFact = 1 << 8 | kDissectionKindFact;
inline constexpr Facts kDissectionExtremesFact = 1 << 9 | kDissectionSideFact;
inline constexpr Facts kEveryFact = ~Facts{0};  // The thing itself.

constexpr bool Includes(Facts all, Facts some) { return (some & ~all) == 0; }

// A species is seen in twelve views: the six of kAllRoles, then the same with the halves exchanged.
// Each of its classes is the class of equally many views.
inline constexpr int kViews = 12;

// Line i of a colour is the one with the i-th least label in Subject::bitrade().
struct Embeddings {
  group::AbelianGroup<mpz_class> canonical;  // The map to the canonical group, one-to-one or not.
  std::optional<group::CyclicFactor<mpz_class>> least_cyclic;  // As in common/group/embedding.h.
};

class Subject {
 public:
  // A species that a search found. `graph` must outlive it.
  Subject(const Triangulation& graph, const Traits& traits);
  // A user's bitrade. Requires that FindViolation finds nothing.
  explicit Subject(Bitrade bitrade);
  // No bitrade, but some facts of one. It has values only for the properties that they settle.
  Subject(const Traits& traits, Facts known);
  // A dissection into `size` pieces, which must outlive it. Of a bitrade's facts it has only a
  // size.
  Subject(const ClassifiedDissection& dissection, int size);

  Subject(const Subject&) = delete;
  Subject& operator=(const Subject&) = delete;

  // For a property's function.

  int size() const { return size_; }
  const Shape& shape() const { return shape_; }
  const Bitrade& bitrade() const;
  // Of its separation, if it is not separated.
  const Tau& tau() const;
  // The length of each cycle of tau() in one direction: half the degree of each such vertex.
  std::vector<int> LineLengths(int colour) const;
  // The canonical group as invariant factors, with no images. Requires a connected bitrade.
  const group::AbelianGroup<mpz_class>& group() const;
  // How the first half embeds in groups. Requires a connected bitrade, and is too slow for a
  // search.
  const Embeddings& embeddings() const;

  // Whether it is in Domain::kSearchable, which the next two require.
  bool searchable() const { return searchable_; }
  const Triangulation& graph() const;
  // With the measures that `facts` names. The shape there is that of the first view.
  const Traits& traits(Facts facts = kSymmetryFact) const;

  // For a property of Scope::kDissection.
  const ClassifiedDissection& dissection() const { return *dissection_; }

  // For whoever asks the questions.

  // Nothing if the property does not apply here, or its value is not known.
  std::optional<Value> Get(const Property& property) const;
  // Supplies the value of a species' property that is worked out elsewhere.
  void Set(const Property& property, Value value);
  // Becomes another class of its species. Requires a view below kViews, and not a user's bitrade.
  void Turn(int view);

 private:
  struct Remembered {
    const Property* property;
    int half;
    std::optional<Value> value;
  };

  bool Applies(const Property& property) const;

  Facts known_ = kEveryFact;
  int size_ = 0;
  Shape shape_;
  bool searchable_ = true;
  const Triangulation* found_ = nullptr;  // The first view.
  int view_ = 0;
  const ClassifiedDissection* dissection_ = nullptr;

  // Of this view.
  mutable std::optional<Triangulation> graph_;
  mutable std::optional<Bitrade> bitrade_;
  mutable std::optional<Tau> tau_;
  mutable std::optional<Embeddings> embeddings_;
  // Of every view.
  mutable Traits traits_;
  mutable std::optional<group::AbelianGroup<mpz_class>> group_;
  mutable std::vector<Remembered> remembered_;
};

}  // namespace bitrade

#endif  // COMMON_QUERY_SUBJECT_H_
