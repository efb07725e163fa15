load("//third_party:joined_library.bzl", "joined_library")

package(default_visibility = [
    "//cli:__subpackages__",
    "//coordinator:__subpackages__",
    "//tests:__subpackages__",
])

joined_library(
    name = "scheduler",
    srcs = [
        "admission.cc",
        "failure_desk.cc",
        "failure_desk.h",
        "frontier.cc",
        "gauges.h",
        "job_board.cc",
        "job_board.h",
        "lender.cc",
        "lender.h",
        "pacing.cc",
        "report_desk.cc",
        "report_desk.h",
        "roll_call.cc",
        "roll_call.h",
        "roster.cc",
        "roster.h",
        "scheduler.cc",
        "throughput.cc",
        "write_health.h",
    ],
    hdrs = [
        "admission.h",
        "frontier.h",
        "pacing.h",
        "scheduler.h",
        "throughput.h",
    ],
    deps = [
        "//common/counting",
        "//common/job",
        "//common/query:question",
        "//common/search/code",
        "//common/util",
        "//coordinator/ledger",
        "//proto:bitrade_cc_proto",
        "//proto:convert",
        "@system//:absl",
    ],
)

cc_test(
    name = "scheduler_test",
    srcs = [
        "failures_test.cc",
        "liveness_test.cc",
        "scheduler_test.cc",
    ],
    deps = [
        ":scheduler",
        "//tests/support/queue:expectations",
        "//tests/support/queue:test_queue",
        "@system//:gtest",
    ],
)
