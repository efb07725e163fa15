package(default_testonly = True)

cc_binary(
    name = "crowd",
    srcs = ["crowd.cc"],
    tags = ["manual"],
    deps = [
        "//common/access",
        "//common/job:job_runner",
        "//common/util:host_limits",
        "//proto:bitrade_cc_grpc",
        "//proto:convert",
        "//worker:backoff",
        "//worker:remote_link",
        "@system//:absl",
    ],
)

py_library(
    name = "measure",
    srcs = ["measure.py"],
    deps = ["//tests/support"],
)

py_binary(
    name = "coordinator_benchmark",
    srcs = ["coordinator_benchmark.py"],
    data = [":crowd"],
    tags = ["manual"],
    deps = [
        ":measure",
        "//tests/support",
        "//tests/support:protocol",
    ],
)

py_binary(
    name = "restart_benchmark",
    srcs = ["restart_benchmark.py"],
    data = [":crowd"],
    tags = ["manual"],
    deps = [
        ":measure",
        "//tests/support",
    ],
)

py_binary(
    name = "worker_benchmark",
    srcs = ["worker_benchmark.py"],
    tags = ["manual"],
    deps = [
        ":measure",
        "//tests/soak:hosts",
        "//tests/support",
    ],
)
