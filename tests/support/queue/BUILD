package(
    default_testonly = True,
    default_visibility = [
        "//coordinator:__subpackages__",
        "//tests:__subpackages__",
    ],
)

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
    deps = [
        "@system//:absl",
        "@system//:gtest",
    ],
)
