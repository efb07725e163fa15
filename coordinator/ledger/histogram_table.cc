#include "coordinator/ledger/histogram_table.h"

#include <optional>
#include <utility>
#include <vector>

#include "common/util/status_macros.h"
#include "coordinator/ledger/encoding.h"
#include "coordinator/ledger/tables.h"

namespace bitrade {
namespace {

constexpr int kWitnessesPerRow = 3;

// Reads the two columns `size` and `key`.
absl::StatusOr<RowKey> GetKey(const Database& database, Row& row) {
  const int size = row.Int();
  std::optional<std::vector<std::string>> values = DecodeNodes(row.Bytes());
  if (!values || size < kMinSize || size > kMaxSize) {
    return database.Damaged("a row of the histogram fails its checksum");
  }
  return RowKey{size, *std::move(values)};
}

}  // namespace

absl::StatusOr<Histogram> ReadHistogram(Database& database, size_t most) {
  Histogram histogram;
  RETURN_IF_ERROR(database.Query(
      "SELECT size, key, classes, species, dissections, (SELECT line FROM witnesses AS w WHERE "
      "w.size = h.size AND w.key = h.key ORDER BY id LIMIT 1) FROM histogram AS h "
      "ORDER BY size DESC, key DESC LIMIT ?",
      {most}, [&](Row& row) {
        ASSIGN_OR_RETURN(RowKey key, GetKey(database, row));
        histogram[std::move(key)] = {row.Unsigned(), row.Unsigned(), row.Unsigned(),
                                     std::string(row.Bytes())};
        return absl::OkStatus();
      }));
  return histogram;
}

absl::StatusOr<Totals> ReadWholeTotals(Database& database) {
  ASSIGN_OR_RETURN(Totals totals, tables::ReadTotals(database));
  ASSIGN_OR_RETURN(totals.histogram, ReadHistogram(database));
  return totals;
}

absl::Status ForEachWitness(
    Database& database,
    absl::FunctionRef<absl::Status(const RowKey&, JobId, const std::string& line)> visit) {
  return database.Query("SELECT size, key, job, line FROM witnesses", {}, [&](Row& row) {
    ASSIGN_OR_RETURN(const RowKey key, GetKey(database, row));
    const JobId job = row.Integer();
    return visit(key, job, std::string(row.Bytes()));
  });
}

RowCounts& HistogramChange::Changed(const RowKey& key) {
  const auto [row, is_new] = changed_.try_emplace(key);
  if (is_new) {
    if (const auto old = before_.find(key); old != before_.end()) row->second = old->second;
  }
  return row->second;
}

absl::Status HistogramChange::Enter(JobId job, const Histogram& rows) {
  for (const auto& [key, row] : rows) {
    Add(row, Changed(key));
    RETURN_IF_ERROR(database_.Execute(
        "INSERT INTO witnesses SELECT NULL, ?1, ?2, ?3, ?4 "
        "WHERE (SELECT count(*) FROM witnesses WHERE size = ?1 AND key = ?2) < ?5",
        {key.size, Blob{EncodeNodes(key.values)}, job, row.witness, kWitnessesPerRow}));
  }
  return absl::OkStatus();
}

absl::Status HistogramChange::Withdraw(JobId job, const Histogram& rows) {
  for (const auto& [key, row] : rows) {
    RowCounts& total = Changed(key);
    Subtract(row, total);
    total.witness.clear();
    const std::string values = EncodeNodes(key.values);
    RETURN_IF_ERROR(
        database_.Execute("DELETE FROM witnesses WHERE size = ? AND key = ? AND job = ?",
                          {key.size, Blob{values}, job}));
    RETURN_IF_ERROR(
        database_.Query("SELECT line FROM witnesses WHERE size = ? AND key = ? ORDER BY id LIMIT 1",
                        {key.size, Blob{values}}, [&](Row& spare) {
                          total.witness = spare.Bytes();
                          return absl::OkStatus();
                        }));
  }
  return absl::OkStatus();
}

absl::StatusOr<size_t> HistogramChange::Write() {
  size_t rows = before_.size();
  for (const auto& [key, row] : changed_) {
    rows += (row.empty() ? 0 : 1) - (before_.contains(key) ? 1 : 0);
    const std::string values = EncodeNodes(key.values);
    RETURN_IF_ERROR(row.empty()
                        ? database_.Execute("DELETE FROM histogram WHERE size = ? AND key = ?",
                                            {key.size, Blob{values}})
                        : database_.Execute(
                              "REPLACE INTO histogram VALUES(?, ?, ?, ?, ?)",
                              {key.size, Blob{values}, row.classes, row.species, row.dissections}));
  }
  return rows;
}

}  // namespace bitrade
