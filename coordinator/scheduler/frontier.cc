#include "coordinator/scheduler/frontier.h"

#include <string>

#include "coordinator/ledger/encoding.h"

namespace bitrade {
namespace {

Restriction RestrictionOf(const OpenJob& job) {
  return {IsSuspect(job), job.repair, job.distrusted};
}

}  // namespace

JobContent::JobContent(JobRecord record)
    : nodes(std::move(record.nodes)),
      excluded(std::move(record.handed_back)),
      fingerprint(DigestOfSet(nodes)) {
  if (!record.result) return;
  fingerprint += Digest(std::to_string(record.result->token)) - (2 * DigestOfSet(excluded));
  had_kept = record.result->kept != 0;
  earlier_time = absl::Microseconds(record.result->search_micros);
}

FrontierJob& Frontier::Add(OpenJob state) {
  FrontierJob& job = jobs_[state.id];
  Put(std::move(state));
  return job;
}

void Frontier::Remove(JobId id) {
  Take(id);
  jobs_.erase(id);
}

FrontierJob* Frontier::Find(JobId id) {
  const auto job = jobs_.find(id);
  return job == jobs_.end() ? nullptr : &job->second;
}

void Frontier::Take(JobId id) {
  const OpenJob& state = jobs_.at(id).state;
  by_weight_.erase({state.weight, id});
  if (const auto alike = restricted_.find(RestrictionOf(state)); alike != restricted_.end()) {
    restricted_count_ -= alike->second.erase(id);
    if (alike->second.empty()) restricted_.erase(alike);
  }
  reserved_.erase(id);
  set_aside_.erase(id);
}

void Frontier::Put(OpenJob state) {
  Take(state.id);
  if (state.set_aside) {
    set_aside_.insert(state.id);
  } else if (state.repair || state.failures > 0) {
    restricted_[RestrictionOf(state)].insert(state.id);
    ++restricted_count_;
  } else {
    by_weight_.emplace(state.weight, state.id);
  }
  FrontierJob& job = jobs_.at(state.id);
  job.state = std::move(state);
}

void Frontier::Reserve(JobId id) {
  Take(id);
  reserved_.insert(id);
}

FrontierJob* Frontier::Next(bool heaviest, absl::FunctionRef<bool(const Restriction&)> may_have) {
  for (const auto& [restriction, ids] : restricted_) {
    if (may_have(restriction)) return Find(*ids.begin());
  }
  if (by_weight_.empty()) return nullptr;
  return Find(heaviest ? by_weight_.rbegin()->second : by_weight_.begin()->second);
}

std::vector<OpenJob> Frontier::SetAside(size_t most) const {
  std::vector<OpenJob> jobs;
  for (const JobId id : set_aside_) {
    if (jobs.size() == most) break;
    jobs.push_back(jobs_.at(id).state);
  }
  return jobs;
}

}  // namespace bitrade
