"""Speaks the protocol from Python, with code generated from proto/."""

import json
import pathlib
from collections.abc import Callable
from concurrent import futures
from typing import Any

import grpc

from proto import bitrade_pb2 as pb
from proto import bitrade_pb2_grpc
from tests.support import processes

SERVICE = pb.DESCRIPTOR.services_by_name["Coordinator"]


def read_access(path: pathlib.Path) -> Any:
    """Waits for the access file, and parses it."""
    processes.wait_for(path.exists, str(path))
    return json.loads(path.read_text())


def open_channel(access: Any, options: tuple[tuple[str, object], ...] = ()) -> Any:
    options += (("grpc.enable_http_proxy", 0), ("grpc.use_local_subchannel_pool", 1))
    if access.get("plaintext"):
        return grpc.insecure_channel(access["address"], options)
    options += (("grpc.ssl_target_name_override", access["tls_name"]),)
    credentials = grpc.ssl_channel_credentials(access["certificate"].encode())
    return grpc.secure_channel(access["address"], credentials, options)


class Client:
    """Calls a coordinator with the token in an access file, as a worker of its own making."""

    def __init__(self, path: pathlib.Path, worker_id: int = 1,
                 options: tuple[tuple[str, object], ...] = ()) -> None:
        self.access = read_access(path)
        self.channel = open_channel(self.access, options)
        self.stub = bitrade_pb2_grpc.CoordinatorStub(self.channel)
        self.metadata = [("authorization", "Bearer " + self.access["token"])]
        self.worker = pb.Worker(
            id=worker_id, name=f"python:{worker_id}", build="test", threads=1,
            engines=[pb.Worker.Capability(name="species", version=1000)])

    def call(self, method: str, request: Any) -> Any:
        return getattr(self.stub, method)(request, metadata=self.metadata,
                                          timeout=processes.TIMEOUT)

    def status(self) -> Any:
        return self.call("GetStatus", pb.GetStatusRequest())

    def join(self) -> None:
        self.worker.run_id = self.call("Join", pb.JoinRequest(worker=self.worker)).run.id

    def lease(self) -> Any:
        """Joins the run, and takes a job that must be waiting."""
        self.join()
        return self.call("LeaseJobs", pb.LeaseJobsRequest(worker=self.worker, max_jobs=1)).jobs[0]


class Relay:
    """Stands between workers and a coordinator, so that a test can lose or alter messages.

    A hook is called as hook(request, forward, context), where forward(request) gives the
    coordinator's answer.
    """

    def __init__(self, upstream: Client, access_file: pathlib.Path,
                 **hooks: Callable[[Any, Callable[[Any], Any], Any], Any]) -> None:
        self._upstream = upstream
        self._hooks = hooks
        self._server = grpc.server(futures.ThreadPoolExecutor(16))
        handlers = {method.name: self._handler(method) for method in SERVICE.methods}
        self._server.add_generic_rpc_handlers(
            [grpc.method_handlers_generic_handler(SERVICE.full_name, handlers)])
        port = self._server.add_insecure_port("127.0.0.1:0")
        self._server.start()
        access_file.write_text(
            json.dumps({"address": f"127.0.0.1:{port}", "token": "relay", "plaintext": True}))

    def stop(self) -> None:
        self._upstream.channel.close()
        self._server.stop(None).wait()

    def _handler(self, method: Any) -> Any:
        def handle(request: Any, context: Any) -> Any:
            def forward(message: Any) -> Any:
                call = getattr(self._upstream.stub, method.name).future(
                    message, metadata=self._upstream.metadata)
                context.add_callback(call.cancel)
                try:
                    return call.result()
                except grpc.RpcError as error:
                    return context.abort(error.code(), error.details())

            hook = self._hooks.get(method.name)
            return hook(request, forward, context) if hook else forward(request)

        return grpc.unary_unary_rpc_method_handler(
            handle, getattr(pb, method.input_type.name).FromString,
            getattr(pb, method.output_type.name).SerializeToString)
