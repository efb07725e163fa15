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

cc_library(
    name = "latex",
    srcs = [
        "latex_table.cc",
        "latex_text.cc",
    ],
    hdrs = [
        "latex_table.h",
        "latex_text.h",
    ],
    visibility = [
        "//cli/view:__pkg__",
        "//common:__subpackages__",
    ],
    deps = [
        "//common/util",
        "@system//:absl",
    ],
)
