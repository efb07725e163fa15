"""Messages that are lost, malformed or false, in either direction."""

import json
import unittest

import grpc

from proto import bitrade_pb2 as pb
from tests.support import processes, protocol

Code = grpc.StatusCode
MAX_SIZE = 14


class ProtocolTest(processes.TestCase):
    def setUp(self):
        super().setUp()
        self.coordinator = self.start_coordinator("--max-size", MAX_SIZE, "--lease-time", "1h")
        self.client = self.new_client(1)

    def new_client(self, worker_id):
        client = protocol.Client(self.folder / "run.access", worker_id,
                                 options=(("grpc.max_send_message_length", -1),))
        self.addCleanup(client.channel.close)
        return client

    def relayed_worker(self, **hooks):
        self.addCleanup(protocol.Relay(self.client, self.folder / "relay.access", **hooks).stop)
        return self.start("worker", "--access-file", "relay.access", "--threads", 1)

    def assert_fails(self, code, call):
        with self.assertRaises(grpc.RpcError) as caught:
            call()
        self.assertEqual(caught.exception.code(), code, caught.exception.details())
        return caught.exception.details()

    def assert_exact(self):
        self.assert_published(self.finish(self.coordinator), MAX_SIZE)

    def test_a_report_whose_acknowledgement_is_lost_counts_once(self):
        outcomes = []

        def lose_every_first_answer(request, forward, context):
            response = forward(request)
            outcomes.append(response.outcome)
            if response.outcome == pb.ReportResponse.ACCEPTED and not response.complete:
                context.abort(Code.UNAVAILABLE, "lost")
            return response

        self.relayed_worker(Report=lose_every_first_answer)
        self.assert_exact()
        self.assertEqual(outcomes[:2], [pb.ReportResponse.ACCEPTED, pb.ReportResponse.REPEATED])

    def test_a_worker_refuses_malformed_jobs(self):
        faults = [lambda job: job.nodes.append(b"no node"),
                  lambda job: job.nodes.append(b"x" * 5000),
                  lambda job: job.nodes.extend([job.nodes[0]] * 2000),
                  lambda job: setattr(job, "time_limit_seconds", float("nan"))]

        def spoil(request, forward, _context):
            response = forward(request)
            if response.jobs and faults:
                faults.pop()(response.jobs[0])
                response.heartbeat_seconds = float("nan")
            return response

        worker = self.relayed_worker(LeaseJobs=spoil)
        self.assert_exact()
        self.assertEqual(worker.stderr.count("giving up job"), 4, worker.stderr)

    def test_a_refused_report_is_not_repeated(self):
        refused = []

        def refuse_the_first_attempt(request, forward, context):
            if not refused or request.lease.token == refused[0]:
                refused.append(request.lease.token)
                context.abort(Code.RESOURCE_EXHAUSTED, "too large")
            return forward(request)

        self.relayed_worker(Report=refuse_the_first_attempt)
        self.assert_exact()
        self.assertEqual(len(refused), 1)

    def test_a_worker_refuses_a_rule_that_it_lacks(self):
        def from_the_future(request, forward, _context):
            response = forward(request)
            response.run.rule = 999
            return response

        worker = self.relayed_worker(Join=from_the_future)
        self.assertEqual(worker.wait(), 1)
        self.assertIn("999", worker.stderr)

    def test_a_worker_without_the_rule_is_refused(self):
        def without_engines(request, forward, _context):
            del request.worker.engines[:]
            return forward(request)

        worker = self.relayed_worker(Join=without_engines)
        self.assertEqual(worker.wait(), 1)
        self.assertIn("the run needs rule", worker.stderr)

    def test_malformed_reports_change_nothing(self):
        client = self.client
        job = client.lease()

        def report(**fields):
            return client.call("Report",
                               pb.ReportRequest(worker=client.worker, lease=job.lease, **fields))

        garbage = client.channel.unary_unary(f"/{protocol.SERVICE.full_name}/Report")
        self.assert_fails(Code.INVALID_ARGUMENT,
                          lambda: garbage(b"\xff" * 100, metadata=client.metadata))
        self.assert_fails(Code.INVALID_ARGUMENT, report)
        self.assert_fails(Code.INVALID_ARGUMENT, lambda: report(remaining=[b"no node"]))
        self.assert_fails(Code.INVALID_ARGUMENT, lambda: report(
            remaining=job.nodes, found=pb.Tally(sizes=[pb.Census(size=99, classes=1)])))
        self.assert_fails(Code.INVALID_ARGUMENT, lambda: report(remaining=[b"x" * 100] * 50000))
        self.assert_fails(Code.RESOURCE_EXHAUSTED, lambda: report(remaining=[b"x" * (17 << 20)]))
        self.assertEqual(self.json("status", "--db", "run.db")["jobs"]["finished"], 0)

        client.call("Release", pb.ReleaseRequest(worker=client.worker, leaving=True))
        self.start_worker()
        self.assert_exact()

    def test_no_job_is_lent_to_a_caller_that_has_gone(self):
        self.client.lease()
        gone = self.new_client(2)
        gone.join()
        gone.worker.threads = 2
        waiting = gone.stub.LeaseJobs.future(
            pb.LeaseJobsRequest(worker=gone.worker, max_jobs=1, wait_seconds=30),
            metadata=gone.metadata)
        processes.wait_for(lambda: self.client.status().connected_threads == 3, "the call")
        waiting.cancel()
        # On the same connection, so the cancellation has arrived. Then it must take effect.
        arrived = gone.status().updated_unix_seconds
        processes.wait_for(lambda: gone.status().updated_unix_seconds > arrived + 0.5, "a while")

        self.client.call("Release", pb.ReleaseRequest(worker=self.client.worker, leaving=True))
        self.start_worker()
        self.assert_exact()

    def test_a_worker_that_has_left_is_at_once_out_of_the_status(self):
        for worker_id in range(2, 7):
            client = self.new_client(worker_id)
            job = client.lease()
            processes.wait_for(lambda: self.client.status().jobs.leased == 1, "the lease to show")
            client.call("Release", pb.ReleaseRequest(worker=client.worker, leaving=True))
            status = client.status()
            self.assertEqual((status.jobs.leased, len(status.workers)), (0, 0))
            # Calls that the farewell overtook.
            client.call("Heartbeat", pb.HeartbeatRequest(worker=client.worker, leases=[job.lease]))
            late = client.call("LeaseJobs", pb.LeaseJobsRequest(worker=client.worker, max_jobs=1))
            self.assertEqual(len(late.jobs), 0)
        self.start_worker()
        self.assert_exact()

    def test_a_miscount_is_a_loud_failure(self):
        altered = []

        def double_the_largest_size(request, forward, _context):
            if not altered:
                census = request.found.sizes[-1]
                altered.append(census.size)
                for part in census, *census.by_shape, *census.by_automorphisms:
                    part.classes *= 2
                census.species *= 2
            return forward(request)

        self.relayed_worker(Report=double_the_largest_size)
        self.assertEqual(self.coordinator.wait(), 1)
        for check in "mass formula", "class formula":
            self.assertRegex(self.coordinator.stderr, f"CHECK FAILED, {check}.*size {altered[0]}")
        self.assertIs(json.loads(self.coordinator.stdout)["complete"], False)
        self.assertIn("FAILED", self.call("results", "--db", "run.db", code=1).stdout)
        self.assertEqual(
            self.call("results", "--db", "run.db", "--format", "bfile", code=1).stdout, "")

    def test_a_workers_name_stays_text(self):
        self.client.worker.name = 'né "quoted" \\ <b>'
        self.client.join()
        status = self.wait_for_status(lambda s: s["workers"], "the worker")
        self.assertEqual(status["workers"][0]["name"], self.client.worker.name)


if __name__ == "__main__":
    unittest.main()
