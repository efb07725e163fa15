cc_library(
    name = "verify",
    srcs = [
        "audit.cc",
        "recheck.cc",
        "recheck.h",
        "verify.cc",
    ],
    hdrs = [
        "audit.h",
        "finding.h",
        "verify.h",
    ],
    linkopts = ["-pthread"],
    visibility = [
        "//cli:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [
        "//common/counting",
        "//common/counting:published",
        "//common/job:job_runner",
        "//common/search/species:code",
        "//common/util",
        "//coordinator/ledger",
        "@system//:absl",
    ],
)

cc_test(
    name = "verify_test",
    srcs = ["verify_test.cc"],
    deps = [
        ":verify",
        "//tests/ledger:expectations",
        "//tests/ledger:test_queue",
        "@system//:gtest",
    ],
)
