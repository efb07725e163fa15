#include "coordinator/verify/audit.h"

#include <algorithm>
#include <map>

#include "absl/strings/str_cat.h"
#include "common/search/code/code.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"
#include "coordinator/ledger/encoding.h"
#include "coordinator/verify/differences.h"

namespace bitrade {
namespace {

// Stands for a multiset of byte strings.
struct SetSummary {
  void Add(std::string_view bytes) {
    ++count;
    digest += Digest(bytes);
  }

  uint64_t count = 0;
  uint64_t digest = 0;

  friend bool operator==(const SetSummary&, const SetSummary&) = default;
};

// All that the tables say of one job.
struct Account {
  bool exists = false;
  bool open = false;
  bool repair = false;
  int results = 0;
  SetSummary handed_back;  // According to its result.
  SetSummary children;     // The nodes of the jobs that name it as their parent.
};

using Accounts = std::map<JobId, Account>;

absl::StatusOr<Accounts> ReadAccounts(Database& database, CheckReport& report) {
  Accounts accounts;
  RETURN_IF_ERROR(database.Query("SELECT id, parent, nodes FROM jobs", {}, [&](Row& row) {
    const JobId id = row.Integer();
    const JobId parent = row.Integer();
    const std::optional<std::vector<Node>> nodes = DecodeNodes(row.Bytes());
    if (!nodes) report.AddFault(absl::StrCat("the nodes of job ", id, " fail their checksum"));
    // Ids rise down the tree, so no ring of jobs can account for itself.
    if (parent >= id) report.AddFault(absl::StrCat("job ", id, " is older than its parent"));
    accounts[id].exists = true;
    for (const Node& node : nodes.value_or(std::vector<Node>()))
      accounts[parent].children.Add(node);
    return absl::OkStatus();
  }));
  RETURN_IF_ERROR(database.Query("SELECT job, repair FROM open_jobs", {}, [&](Row& row) {
    Account& account = accounts[row.Integer()];
    account.open = true;
    account.repair = row.Bool();
    return absl::OkStatus();
  }));
  RETURN_IF_ERROR(
      database.Query("SELECT job, handed_back, handed_back_digest FROM results", {}, [&](Row& row) {
        Account& account = accounts[row.Integer()];
        ++account.results;
        account.handed_back = {row.Unsigned(), row.Unsigned()};
        return absl::OkStatus();
      }));
  return accounts;
}

// What is wrong with a job, or "".
std::string FaultOf(const Account& account) {
  if (!account.exists) return "is missing";
  const int expected_results = account.open && !account.repair ? 0 : 1;
  if (account.results < expected_results) return "is lost: it is neither waiting nor finished";
  if (account.results > expected_results) return "would count twice";
  if (account.children == account.handed_back) return "";
  const uint64_t handed_back = account.handed_back.count;
  if (account.children.count == handed_back)
    return "handed back other nodes than its children hold";
  return absl::StrCat("handed back ", Plural(handed_back, "node"), " but its children hold ",
                      account.children.count, ", so a child is ",
                      account.children.count < handed_back ? "lost" : "doubled");
}

absl::Status CompareCount(Database& database, const char* sql, uint64_t stored, const char* what,
                          CheckReport& report) {
  ASSIGN_OR_RETURN(const int64_t actual, database.Integer(sql));
  if (static_cast<uint64_t>(actual) != stored) {
    report.AddFault(absl::StrCat(stored, " ", what, ", but the tables hold ", actual));
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status AuditPages(Database& database, CheckReport& report) {
  report.set_success("every page and index is sound");
  return database.Query("PRAGMA integrity_check", {}, [&](Row& row) {
    if (const std::string_view line = row.Bytes(); line != "ok") report.AddFault(Printable(line));
    return absl::OkStatus();
  });
}

absl::Status AuditJobTree(Database& database, const Search& search, CheckReport& report) {
  ASSIGN_OR_RETURN(Accounts accounts, ReadAccounts(database, report));
  SetSummary roots;
  for (const Node& root : search.Roots()) roots.Add(root);
  if (accounts[0].children != roots) {
    report.AddFault(absl::StrCat("job ", kRootJob, " does not hold each root exactly once"));
  }
  accounts.erase(0);
  for (const auto& [id, account] : accounts) {
    const std::string fault = FaultOf(account);
    if (!fault.empty()) report.AddFault(absl::StrCat("job ", id, " ", fault));
  }
  report.set_success(absl::StrCat("each subtree is accounted for exactly once, in ",
                                  Plural(accounts.size(), "job")));
  return absl::OkStatus();
}

absl::Status AuditTotals(Database& database, const Totals& totals, CheckReport& report) {
  Result sum;
  RETURN_IF_ERROR(database.Query("SELECT job, counts FROM results", {}, [&](Row& row) {
    const JobId job = row.Integer();
    if (const std::optional<Result> part = DecodeResult(row.Bytes())) {
      Add(*part, sum);
    } else {
      report.AddFault(absl::StrCat("the tally of job ", job, " fails its checksum"));
    }
    return absl::OkStatus();
  }));
  for (const std::string& line : Differences(totals, sum, "the jobs give")) report.AddFault(line);
  report.set_success(
      absl::StrCat("they are the sum of ", Plural(totals.finished_jobs, "finished job")));
  RETURN_IF_ERROR(CompareCount(database, "SELECT count(*) FROM results", totals.finished_jobs,
                               "finished jobs", report));
  RETURN_IF_ERROR(CompareCount(database, "SELECT count(*) FROM open_jobs", totals.open_jobs,
                               "open jobs", report));
  RETURN_IF_ERROR(CompareCount(database, "SELECT count(*) FROM open_jobs WHERE set_aside",
                               totals.set_aside_jobs, "jobs set aside", report));
  RETURN_IF_ERROR(CompareCount(database, "SELECT count(*) FROM open_jobs WHERE repair",
                               totals.repairs_pending, "pending repairs", report));
  return CompareCount(database, "SELECT count(*) FROM kept", totals.kept_species, "kept species",
                      report);
}

absl::Status AuditKept(Database& database, const RunSpec& run, const Totals& totals,
                       CheckReport& report) {
  std::map<JobId, SetSummary> kept;
  RETURN_IF_ERROR(database.Query("SELECT job, code FROM kept", {}, [&](Row& row) {
    const JobId job = row.Integer();
    const std::string code(row.Bytes());
    kept[job].Add(code);
    if (!species::Decode(code).ok()) {
      report.AddFault(absl::StrCat("job ", job, " keeps something that is no species"));
    }
    return absl::OkStatus();
  }));
  RETURN_IF_ERROR(database.Query("SELECT job, kept, kept_digest FROM results", {}, [&](Row& row) {
    const JobId job = row.Integer();
    const auto entry = kept.extract(job);
    if ((entry ? entry.mapped() : SetSummary()) != SetSummary{row.Unsigned(), row.Unsigned()}) {
      report.AddFault(absl::StrCat("the species kept for job ", job, " are not those it reported"));
    }
    return absl::OkStatus();
  }));
  for (const auto& [job, summary] : kept) {
    report.AddFault(absl::StrCat("job ", job, " keeps species but has no result"));
  }
  RETURN_IF_ERROR(database.Query(
      "SELECT min(job), max(job) FROM kept GROUP BY code HAVING count(*) > 1", {}, [&](Row& row) {
        const JobId first = row.Integer();
        report.AddFault(
            absl::StrCat("jobs ", first, " and ", row.Integer(), " keep the same species"));
        return absl::OkStatus();
      }));

  // A repair at the limit may free room that matches already passed over cannot take.
  const uint64_t matches = CountSpecies(Matches(run, totals.found, totals.matched));
  const uint64_t expected = std::min(matches, run.keep_limit);
  if (totals.kept_species > expected ||
      (totals.kept_species < expected && totals.repairs_changed == 0)) {
    report.AddFault(absl::StrCat(totals.kept_species, " are kept, expected ", expected));
  }
  report.set_success(absl::StrCat(
      totals.kept_species, " of ", matches, " matching species are stored, each once",
      totals.kept_species < matches ? absl::StrCat("; the limit is ", run.keep_limit) : ""));
  return absl::OkStatus();
}

}  // namespace bitrade
