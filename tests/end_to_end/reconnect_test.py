"""How workers look for a coordinator that is away, and what they say to it first."""

import ctypes
import os
import struct
import threading
import time
import unittest

import grpc

from proto import bitrade_pb2 as pb
from tests.end_to_end import slow_run
from tests.support import processes, protocol

IN_CLOSE_NOWRITE, IN_OPEN = 0x10, 0x20


class ReconnectTest(slow_run.TestCase):
    def setUp(self):
        super().setUp()
        self.coordinator = self.start_coordinator(*slow_run.RUN, "--job-time", "100ms")
        self.client = protocol.Client(self.folder / "run.access")
        self.addCleanup(self.client.channel.close)

    def relayed_worker(self, threads, **hooks):
        self.addCleanup(protocol.Relay(self.client, self.folder / "relay.access", **hooks).stop)
        return self.start("worker", "--access-file", "relay.access", "--threads", threads)

    def count_opens(self, name, seconds):
        libc = ctypes.CDLL(None)
        events = libc.inotify_init1(os.O_NONBLOCK)
        self.addCleanup(os.close, events)
        # Closes are watched too, since the kernel merges an event with an equal one before it.
        self.assertGreater(libc.inotify_add_watch(events, bytes(self.folder / name),
                                                  IN_OPEN | IN_CLOSE_NOWRITE), 0)
        (self.folder / name).read_text()
        time.sleep(seconds)
        masks = [mask for _, mask, _, _ in struct.iter_unpack("iIII", os.read(events, 1 << 20))]
        return masks.count(IN_OPEN) - 1

    def test_a_process_looks_for_its_coordinator_once_and_ever_less_often(self):
        worker = self.start_worker(threads=8)
        self.wait_for_status(lambda s: s["jobs"]["leased"] == 8, "work on every thread")
        self.coordinator.kill()
        worker.wait_for_log("trying for")
        # The shortest pauses that a worker can draw allow these; a busy machine only lowers them.
        self.assertLessEqual(self.count_opens("run.access", 1), 20)
        self.assertLessEqual(self.count_opens("run.access", 1), 6)
        self.assert_ends_exactly(self.start_coordinator(), worker)

    def test_after_an_outage_a_heartbeat_names_the_work_in_hand_before_any_report(self):
        away = threading.Event()
        lock = threading.Lock()
        refused_reports, refused_beats, after = [], [], []

        def hook(request, forward, context):
            with lock:
                if isinstance(request, pb.ReportRequest) and not refused_reports:
                    away.set()
                if away.is_set():
                    beat = isinstance(request, pb.HeartbeatRequest)
                    (refused_beats if beat else refused_reports).append(request)
                    if len(refused_beats) == 5:
                        away.clear()
                    context.abort(grpc.StatusCode.UNAVAILABLE, "away")
                if refused_reports:
                    after.append(request)
            return forward(request)

        worker = self.relayed_worker(1, Heartbeat=hook, Report=hook)
        processes.wait_for(lambda: after, "the worker's return")
        self.assertEqual(len(refused_reports), 1)
        self.assertEqual(list(after[0].leases), [refused_reports[0].lease])
        self.assert_ends_exactly(self.coordinator, worker)

    def test_a_larger_crowd_is_given_longer_to_return(self):
        self.client.worker.filters.add(name="awkward", version=1)

        def asked_of(workers):
            for self.client.worker.id in range(1, workers + 1):
                self.client.join()
            processes.wait_for(lambda: self.client.status().connected_workers == workers, "them")
            request = pb.HeartbeatRequest(worker=self.client.worker)
            return self.client.call("Heartbeat", request).reconnect_seconds

        self.assertGreater(few := asked_of(10), 0)
        self.assertAlmostEqual(asked_of(200), 20 * few)

    def test_a_worker_spreads_its_attempts_as_it_is_asked(self):
        times = []

        def heartbeat(request, forward, context):
            times.append(time.monotonic())
            if len(times) > 1:
                context.abort(grpc.StatusCode.UNAVAILABLE, "away")
            response = forward(request)
            response.reconnect_seconds = 1
            return response

        self.relayed_worker(1, Heartbeat=heartbeat)
        processes.wait_for(lambda: len(times) >= 4, "three attempts")
        self.assertGreaterEqual(times[3] - times[2], 0.5)


if __name__ == "__main__":
    unittest.main()
