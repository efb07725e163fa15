// Feeds the decoders of reports, jobs, runs and stored records. A report that the scheduler refuses
// must change nothing, and one that it accepts must come back from the ledger as it went in.

#include <cstdint>

#include "coordinator/ledger/encoding.h"
#include "proto/convert.h"
#include "tests/ledger/fuzzing.h"
#include "tests/support/queue/test_queue.h"

namespace bitrade {
namespace {

// A run whose first job is out on lease.
struct Target {
  TestQueue queue{"", RequestFor(KeepingRun(10, 100))};
  v1::Worker worker = queue.Worker("w");
  v1::Job job = *queue.Lease(worker);
  std::string sound = ToProto(queue.Do(job)).SerializeAsString();
};

std::unique_ptr<Target>& CurrentTarget() {
  static std::unique_ptr<Target> target;
  if (target == nullptr) target = std::make_unique<Target>();
  return target;
}

void TryReport(const std::string& bytes) {
  Target& target = *CurrentTarget();
  v1::ReportRequest report;
  if (!report.ParseFromString(bytes)) return;
  if (!report.has_worker()) *report.mutable_worker() = target.worker;
  if (!report.has_lease()) *report.mutable_lease() = target.job.lease();
  const Totals before = target.queue.totals();
  const auto response = target.queue.Send(report);
  target.queue.log.clear();
  Require(!absl::IsUnavailable(response.status()));
  if (!response.ok() || response->outcome() != v1::ReportResponse::ACCEPTED) {
    return Require(target.queue.totals() == before);
  }
  const JobRecord stored = Must(target.queue.ledger().ReadJob(kRootJob));
  Require(stored.result->counts.found == Must(FromProto(report.found())));
  Require(std::ssize(stored.handed_back) == report.remaining_size());
  CurrentTarget().reset();
}

template <typename Message>
void TryMessage(const std::string& bytes) {
  Message message;
  if (!message.ParseFromString(bytes)) return;
  if (const auto value = FromProto(message); value.ok()) Require(FromProto(ToProto(*value)).ok());
}

void TryRecord(std::string bytes) {
  // The right checksum lets the bytes through to the decoders proper.
  const uint64_t digest = Digest(bytes);
  for (int i = 0; i < 4; ++i) bytes += static_cast<char>(digest >> (8 * i));
  if (const auto nodes = DecodeNodes(bytes)) Require(DecodeNodes(EncodeNodes(*nodes)) == nodes);
  if (const auto tally = DecodeTally(bytes)) Require(DecodeTally(EncodeTally(*tally)) == tally);
}

}  // namespace
}  // namespace bitrade

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  static const google::protobuf::LogSilencer kQuiet;
  const std::string input(data, data + size);
  const std::string sound = bitrade::CurrentTarget()->sound;
  for (const std::string& report : {input, sound + input, bitrade::Edited(sound, input)}) {
    bitrade::TryReport(report);
  }
  bitrade::TryMessage<bitrade::v1::Job>(input);
  bitrade::TryMessage<bitrade::v1::Run>(input);
  bitrade::TryRecord(input);
  return 0;
}
