package(default_visibility = ["//visibility:public"])

cc_library(
    name = "job",
    srcs = ["ancestors.cc"],
    hdrs = [
        "ancestors.h",
        "clock.h",
        "job.h",
    ],
    deps = [
        "//common/result",
        "//common/search",
        "//common/search:engine",
        "//common/search/filter:filter_spec",
        "@system//:absl",
    ],
)

cc_library(
    name = "job_runner",
    srcs = ["job_runner.cc"],
    hdrs = ["job_runner.h"],
    deps = [
        ":job",
        "//common/query:question",
        "//common/query:search_for",
        "//common/search/filter",
        "//common/util",
        "@system//:absl",
    ],
)

cc_test(
    name = "job_test",
    srcs = ["job_runner_test.cc"],
    deps = [
        ":job_runner",
        "@system//:gtest",
    ],
)
