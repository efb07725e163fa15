cc_binary(
    name = "formats_benchmark",
    testonly = True,
    srcs = ["formats_benchmark.cc"],
    tags = ["manual"],
    visibility = ["//common/formats:__pkg__"],
    deps = [
        "//common/bitrade",
        "//common/formats",
        "//tests/support/bitrades:samples",
        "@system//:benchmark",
    ],
)
