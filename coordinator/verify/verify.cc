#include "coordinator/verify/verify.h"

#include <vector>

#include "common/counting/expectation.h"
#include "common/counting/published.h"
#include "common/query/search_for.h"
#include "common/util/status_macros.h"
#include "coordinator/ledger/histogram_table.h"
#include "coordinator/ledger/owner_lock.h"
#include "coordinator/ledger/schema.h"
#include "coordinator/ledger/tables.h"
#include "coordinator/verify/audit.h"
#include "coordinator/verify/recheck.h"
#include "coordinator/verify/witnesses.h"

namespace bitrade {
namespace {

// The checks take long, and a coordinator may want to write meanwhile, so they are made on a copy.
absl::StatusOr<std::unique_ptr<Database>> OpenStill(const std::string& path) {
  ASSIGN_OR_RETURN(std::unique_ptr<Database> database, OpenForReading(path));
  const absl::StatusOr<OwnerRecord> owner = tables::ReadOwner(*database);
  auto copy = database->Snapshot();
  if (copy.ok() || (owner.ok() && IsRunning(path, *owner))) return copy;
  return database;
}

std::vector<CheckResult> CheckCounts(const RunSpec& run, const Expectation& expected,
                                     const Totals& totals) {
  const int max_size = run.search.max_size;
  const Coverage coverage = totals.complete() ? Coverage::kComplete : Coverage::kPartial;
  std::vector<CheckResult> results = expected.Certify(totals, coverage);
  if (expected.counts_everything()) {
    results.push_back(CompareWithPublished(totals.found, max_size, coverage));
  }
  Query four_connected;
  four_connected.four_connected = true;
  if (run.query() == four_connected) {
    results.push_back(CompareFourConnectedWithPublished(totals.matched, max_size, coverage));
  }
  return results;
}

class Verifier {
 public:
  Verifier(Database& database, const std::function<void(const CheckReport&)>& show)
      : database_(database), show_(show) {}

  absl::StatusOr<VerifySummary> Run(const VerifyOptions& options) {
    const absl::Status audited = database_.Read([&] { return Audit(options); });
    // SQLite refuses to end a transaction in which it met damage, which a check has then shown.
    if (summary_.failures == 0 || !absl::IsDataLoss(audited)) RETURN_IF_ERROR(audited);
    if (options.recheck > 0 && audited.ok()) {
      RETURN_IF_ERROR(
          Check("recheck", [&](CheckReport& f) { return Recheck(database_, run_, options, f); }));
    }
    return summary_;
  }

 private:
  // Damage fails the check; any other error stops them all.
  absl::Status Check(const std::string& name, absl::FunctionRef<absl::Status(CheckReport&)> check) {
    CheckReport report(name);
    absl::Status status = check(report);
    if (!status.ok() && !absl::IsDataLoss(status)) return status;
    if (!status.ok()) report.AddFault(std::string(status.message()));
    Show(report);
    return absl::OkStatus();
  }

  void Show(const CheckReport& report) {
    ++summary_.checks;
    summary_.failures += report.passed() ? 0 : 1;
    show_(report);
  }

  absl::Status Audit(const VerifyOptions& options) {
    RETURN_IF_ERROR(
        Check("SQLite integrity", [&](CheckReport& f) { return AuditPages(database_, f); }));
    ASSIGN_OR_RETURN(const RunRecord record, tables::ReadRun(database_));
    run_ = record.spec;
    ASSIGN_OR_RETURN(const auto search,
                     MakeSearch(run_.search, run_.query(), InstructionSet::kPortable));
    RETURN_IF_ERROR(
        Check("job ledger", [&](CheckReport& f) { return AuditJobTree(database_, *search, f); }));

    const absl::StatusOr<Totals> totals = ReadWholeTotals(database_);
    RETURN_IF_ERROR(Check("totals", [&](CheckReport& f) {
      return totals.ok() ? AuditTotals(database_, *totals, f) : totals.status();
    }));
    if (!totals.ok()) return absl::OkStatus();
    summary_.run_complete = totals->complete();
    if (run_.keep_limit != 0) {
      RETURN_IF_ERROR(Check(
          "kept species", [&](CheckReport& f) { return AuditKept(database_, run_, *totals, f); }));
    }
    if (!run_.query().count_by.empty()) {
      RETURN_IF_ERROR(Check("witnesses", [&](CheckReport& f) {
        return AuditWitnesses(database_, run_, options.programs, totals->histogram, f);
      }));
    }
    ASSIGN_OR_RETURN(const Expectation expected,
                     Expectation::For(run_.query(), run_.search.max_size));
    summary_.has_formula = expected.exact();
    for (const CheckResult& result : CheckCounts(run_, expected, *totals)) {
      CheckReport report(result.name);
      report.set_success(result.detail);
      if (!result.passed()) report.AddFault(result.detail);
      Show(report);
    }
    return absl::OkStatus();
  }

  Database& database_;
  const std::function<void(const CheckReport&)>& show_;
  RunSpec run_;
  VerifySummary summary_;
};

}  // namespace

absl::StatusOr<VerifySummary> Verify(const std::string& path, const VerifyOptions& options,
                                     const std::function<void(const CheckReport&)>& show) {
  ASSIGN_OR_RETURN(const std::unique_ptr<Database> database, OpenStill(path));
  return Verifier(*database, show).Run(options);
}

}  // namespace bitrade
