cc_library(
    name = "paper",
    srcs = [
        "least_class.cc",
        "least_class.h",
        "node.cc",
        "node.h",
        "paper_search.cc",
    ],
    hdrs = ["paper_search.h"],
    visibility = ["//common/search:__subpackages__"],
    deps = [
        "//common/bitrade",
        "//common/search",
        "@system//:absl",
    ],
)

cc_binary(
    name = "paper_benchmark",
    srcs = ["paper_benchmark.cc"],
    tags = ["manual"],
    deps = [
        ":paper",
        "//common/counting",
        "@system//:absl",
    ],
)
