load("//third_party:joined_library.bzl", "joined_library")

joined_library(
    name = "view",
    srcs = [
        "counts.cc",
        "histogram.cc",
        "results.cc",
        "status.cc",
        "table.cc",
    ],
    hdrs = [
        "counts.h",
        "histogram.h",
        "results.h",
        "status.h",
        "table.h",
    ],
    visibility = ["//cli:__subpackages__"],
    deps = [
        "//common/counting:expectation",
        "//common/formats/text:latex",
        "//common/job",
        "//common/result",
        "//common/search",
        "//common/util",
        "//common/util:log",
        "//coordinator/ledger",
        "//proto:bitrade_cc_proto",
        "//proto:convert",
        "//proto:run_standing",
        "@system//:absl",
    ],
)
