cc_library(
    name = "files",
    srcs = [
        "file_actions.cc",
        "inspection.cc",
    ],
    hdrs = [
        "file_actions.h",
        "inspection.h",
    ],
    visibility = [
        "//cli:__subpackages__",
        "//common/formats:__pkg__",
        "//tests/formats:__pkg__",
    ],
    deps = [
        "//common/bitrade",
        "//common/drawing",
        "//common/formats",
        "//common/formats/codecs",
        "//common/util",
        "@system//:absl",
    ],
)
