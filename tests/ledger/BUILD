package(default_testonly = True)

cc_library(
    name = "test_queue",
    srcs = [
        "fault_disk.cc",
        "test_queue.cc",
    ],
    hdrs = [
        "fault_disk.h",
        "test_queue.h",
    ],
    visibility = [
        "//coordinator:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//common/job:job_runner",
        "//coordinator/ledger",
        "//coordinator/scheduler",
        "//proto:convert",
        "@system//:sqlite",
    ],
)

cc_library(
    name = "expectations",
    hdrs = ["expectations.h"],
    visibility = [
        "//coordinator:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "@system//:absl",
        "@system//:gtest",
    ],
)

cc_binary(
    name = "ledger_benchmark",
    srcs = ["ledger_benchmark.cc"],
    tags = ["manual"],
    deps = [
        ":test_queue",
        "//common/counting",
        "//proto:convert",
        "@system//:absl",
    ],
)

cc_binary(
    name = "node_fuzzer",
    srcs = [
        "fuzzing.h",
        "node_fuzzer.cc",
    ],
    tags = ["manual"],
    deps = ["//common/search:engine"],
)

cc_binary(
    name = "report_fuzzer",
    srcs = [
        "fuzzing.h",
        "report_fuzzer.cc",
    ],
    tags = ["manual"],
    deps = [
        ":test_queue",
        "//coordinator/ledger",
        "//proto:convert",
    ],
)

py_test(
    name = "recovery_test",
    srcs = ["recovery_test.py"],
    deps = ["//tests/support"],
)
