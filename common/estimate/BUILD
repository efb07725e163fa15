cc_library(
    name = "estimate",
    srcs = ["estimate.cc"],
    hdrs = ["estimate.h"],
    visibility = ["//cli:__subpackages__"],
    deps = [
        "//common/counting:expectation",
        "//common/job",
        "//common/query:question",
        "//common/query:search_for",
        "//common/util",
        "@system//:absl",
    ],
)
