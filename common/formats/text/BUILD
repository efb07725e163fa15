cc_library(
    name = "text",
    srcs = [
        "characters.cc",
        "input.cc",
    ],
    hdrs = [
        "characters.h",
        "input.h",
    ],
    visibility = ["//common:__subpackages__"],
    deps = [
        "//common/util",
        "@system//:absl",
    ],
)
