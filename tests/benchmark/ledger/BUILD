package(default_testonly = True)

cc_binary(
    name = "ledger_benchmark",
    srcs = ["ledger_benchmark.cc"],
    tags = ["manual"],
    deps = [
        "//common/counting",
        "//proto:convert",
        "//tests/support/queue:test_queue",
        "@system//:absl",
    ],
)
