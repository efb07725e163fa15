package(default_visibility = [
    "//cli:__subpackages__",
    "//common:__subpackages__",
    "//coordinator:__subpackages__",
    "//proto:__pkg__",
    "//tests:__subpackages__",
    "//worker:__subpackages__",
])

cc_library(
    name = "result",
    srcs = [
        "histogram.cc",
        "result.cc",
        "value_order.cc",
    ],
    hdrs = [
        "histogram.h",
        "result.h",
        "value_order.h",
    ],
    deps = ["//common/search"],
)

cc_test(
    name = "result_test",
    srcs = ["result_test.cc"],
    deps = [
        ":result",
        "@system//:gtest",
    ],
)
