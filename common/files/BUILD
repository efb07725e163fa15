cc_library(
    name = "files",
    srcs = [
        "convert_file.cc",
        "draw_file.cc",
        "input_file.cc",
        "inspect_file.cc",
        "inspection.cc",
    ],
    hdrs = [
        "convert_file.h",
        "draw_file.h",
        "input_file.h",
        "inspect_file.h",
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
        "//common/formats/text",
        "//common/util",
        "@system//:absl",
        "@system//:json",
    ],
)
