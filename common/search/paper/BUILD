cc_library(
    name = "paper",
    srcs = [
        "least_class.cc",
        "least_class.h",
        "node.cc",
        "paper_search.cc",
    ],
    hdrs = [
        "node.h",
        "paper_search.h",
    ],
    visibility = [
        "//common/search:__subpackages__",
        "//tests/benchmark/kernel:__pkg__",
    ],
    deps = [
        "//common/bitrade",
        "//common/search",
        "@system//:absl",
    ],
)

cc_test(
    name = "paper_search_test",
    size = "small",
    srcs = ["paper_search_test.cc"],
    deps = [
        ":paper",
        "//common/bitrade",
        "//common/bitrade:samples",
        "//common/counting",
        "//common/counting:published_for_tests",
        "//common/search:engine",
        "//common/search/code",
        "@system//:gtest",
    ],
)
