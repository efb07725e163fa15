load("//third_party:joined_library.bzl", "joined_library")

joined_library(
    name = "verify",
    srcs = [
        "audit.cc",
        "differences.cc",
        "recheck.cc",
        "recheck.h",
        "verify.cc",
        "witnesses.cc",
        "witnesses.h",
    ],
    hdrs = [
        "audit.h",
        "check_report.h",
        "differences.h",
        "verify.h",
    ],
    linkopts = ["-pthread"],
    visibility = [
        "//cli:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//common/counting",
        "//common/counting:expectation",
        "//common/counting:published",
        "//common/job:job_runner",
        "//common/search/code",
        "//common/util",
        "//coordinator/ledger",
        "@system//:absl",
    ],
)

cc_test(
    name = "verify_test",
    srcs = [
        "histogram_test.cc",
        "verify_test.cc",
    ],
    deps = [
        ":verify",
        "//tests/support/queue:expectations",
        "//tests/support/queue:test_queue",
        "@system//:gtest",
    ],
)
