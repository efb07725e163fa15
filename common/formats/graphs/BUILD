cc_library(
    name = "graphs",
    srcs = ["embedding.cc"],
    hdrs = ["embedding.h"],
    visibility = [
        "//common/drawing:__pkg__",
        "//common/formats:__subpackages__",
    ],
    deps = [
        "//common/bitrade",
        "//common/formats:parser",
        "@system//:absl",
    ],
)
