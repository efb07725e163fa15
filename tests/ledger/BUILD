package(default_testonly = True)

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
        "//coordinator/ledger",
        "//proto:convert",
        "//tests/support/queue:test_queue",
    ],
)

py_test(
    name = "recovery_test",
    srcs = ["recovery_test.py"],
    deps = ["//tests/support"],
)
