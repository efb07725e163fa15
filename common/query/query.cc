#include "common/query/query.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"

namespace bitrade {

std::string ToString(const Query& query) {
  std::vector<std::string> flags;
  if (query.dissections) flags.emplace_back("--dissections");
  if (query.shape) flags.push_back("--shape " + ToString(*query.shape));
  if (query.min_automorphisms != 0) {
    flags.push_back(absl::StrCat("--min-automorphisms ", query.min_automorphisms));
  }
  if (query.four_connected) flags.emplace_back("--four-connected");
  if (!query.name.empty()) {
    flags.push_back(absl::StrCat("--filter ", query.name, " (version ", query.version, ")"));
  }
  if (!query.where.empty()) {
    flags.push_back("--where '" + absl::StrReplaceAll(query.where, {{"'", R"('\'')"}}) + "'");
  }
  if (!query.count_by.empty()) flags.push_back("--count-by " + absl::StrJoin(query.count_by, ","));
  if (query.only_matches) flags.emplace_back("--only-matches");
  for (const auto& [name, digest] : query.program_digests) {
    flags.push_back(absl::StrCat("--property ", name, " (program ", digest, ")"));
  }
  return flags.empty() ? "no filter" : absl::StrJoin(flags, " ");
}

}  // namespace bitrade
