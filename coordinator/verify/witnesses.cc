#include "coordinator/verify/witnesses.h"

#include <set>

#include "absl/strings/str_cat.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"
#include "coordinator/ledger/encoding.h"
#include "coordinator/ledger/histogram_table.h"
#include "coordinator/verify/differences.h"

namespace bitrade {
namespace {

// Repairs may have withdrawn all of a row's witnesses. Any job that counts the row can give
// another.
absl::Status NameJobsToRepair(Database& database, std::set<RowKey> bare, CheckReport& report) {
  if (bare.empty()) return absl::OkStatus();
  return database.Query("SELECT job, counts FROM results", {}, [&](Row& row) {
    const JobId job = row.Integer();
    const Result counts = DecodeResult(row.Bytes()).value_or(Result{});
    for (const auto& [key, unused] : counts.histogram) {
      if (bare.erase(key) == 0) continue;
      report.AddFault(
          absl::StrCat(NameOfRow(key), " has no witness, and job ", job, " can give one"));
    }
    return absl::OkStatus();
  });
}

}  // namespace

absl::Status AuditWitnesses(Database& database, const RunSpec& run, const Programs& programs,
                            const Histogram& histogram, CheckReport& report) {
  report.set_advice("`bitrade repair --job` searches a job again");
  std::set<RowKey> bare;
  Histogram witnessed;
  for (const auto& [key, row] : histogram) {
    if (row.witness.empty()) {
      bare.insert(key);
    } else {
      witnessed.emplace(key, row);
    }
  }
  RETURN_IF_ERROR(NameJobsToRepair(database, std::move(bare), report));

  const auto question = Question::Compile(run.query(), run.search.max_size, programs);
  if (!question.ok()) {
    if (!programs.commands.empty()) return question.status();
    report.set_success(absl::StrCat("each row has one; their values were not checked, since ",
                                    question.status().message()));
    return absl::OkStatus();
  }
  report.set_success("each has the values of its row, in " + Plural(histogram.size(), "row"));
  ASSIGN_OR_RETURN(const auto faults, (*question)->FindFalseWitnesses(witnessed));
  return ForEachWitness(database, [&](const RowKey& key, JobId job, const std::string& line) {
    if (faults.contains(key) && witnessed.at(key).witness == line) {
      report.AddFault(absl::StrCat("job ", job, " gave ", NameOfRow(key),
                                   " a false witness: ", Printable(faults.at(key))));
    }
    return absl::OkStatus();
  });
}

}  // namespace bitrade
