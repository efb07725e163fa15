package(default_visibility = [
    "//cli:__subpackages__",
    "//common:__subpackages__",
    "//coordinator:__subpackages__",
    "//proto:__pkg__",
    "//tests:__subpackages__",
    "//worker:__subpackages__",
])

cc_library(
    name = "query",
    srcs = ["query.cc"],
    hdrs = ["query.h"],
    deps = [
        "//common/bitrade:triangulation",
        "@system//:absl",
    ],
)

cc_library(
    name = "question",
    srcs = ["question.cc"],
    hdrs = ["question.h"],
    deps = [
        ":query",
        "//common/result",
        "//common/search",
        "//common/search/filter",
        "//common/util",
        "@system//:absl",
    ],
)

cc_library(
    name = "search_for",
    hdrs = ["search_for.h"],
    deps = [
        ":query",
        "//common/search:engine",
        "@system//:absl",
    ],
)
