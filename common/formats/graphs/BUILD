load("//third_party:joined_library.bzl", "joined_library")

joined_library(
    name = "graphs",
    srcs = [
        "cubic_embedding.cc",
        "cubic_embedding.h",
        "dual.cc",
        "embedding.cc",
    ],
    hdrs = [
        "dual.h",
        "embedding.h",
    ],
    visibility = [
        "//common/drawing:__pkg__",
        "//common/formats:__subpackages__",
    ],
    deps = [
        "//common/bitrade",
        "//common/bitrade:triangulation",
        "//common/formats:parser",
        "@system//:absl",
    ],
)
