cc_library(
    name = "view",
    srcs = [
        "counts.cc",
        "results.cc",
        "status.cc",
        "table.cc",
        "table.h",
    ],
    hdrs = [
        "counts.h",
        "results.h",
        "status.h",
    ],
    visibility = ["//cli:__subpackages__"],
    deps = [
        "//common/counting",
        "//common/job",
        "//common/search",
        "//common/search/filter",
        "//common/util",
        "//common/util:log",
        "//coordinator/ledger",
        "//proto:bitrade_cc_proto",
        "//proto:convert",
        "@system//:absl",
    ],
)
