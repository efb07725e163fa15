load("//third_party:joined_library.bzl", "joined_library")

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

# What a user's own property needs.
joined_library(
    name = "property",
    srcs = [
        "property.cc",
        "subject.cc",
        "value.cc",
    ],
    hdrs = [
        "property.h",
        "subject.h",
        "value.h",
    ],
    visibility = ["//visibility:public"],
    deps = [
        "//common/bitrade",
        "//common/group",
        "//common/search",
        "//common/search/code",
        "//common/util",
        "@system//:absl",
        "@system//:gmp",
    ],
)

cc_library(
    name = "expression",
    srcs = [
        "comparisons.h",
        "expression.cc",
        "expression_parser.cc",
    ],
    hdrs = ["expression.h"],
    deps = [
        ":property",
        "//common/query/properties",
        "//common/util",
        "@system//:absl",
    ],
)

cc_library(
    name = "condition",
    srcs = ["condition.cc"],
    hdrs = ["condition.h"],
    visibility = ["//visibility:private"],
    deps = [
        ":expression",
        ":query",
        "//common/util",
        "@system//:absl",
    ],
)

cc_library(
    name = "bounds",
    srcs = ["bounds.cc"],
    hdrs = ["bounds.h"],
    deps = [
        ":condition",
        ":query",
        "//common/search",
        "//common/util",
        "@system//:absl",
    ],
)

cc_library(
    name = "description",
    srcs = ["description.cc"],
    hdrs = ["description.h"],
    deps = [
        ":property",
        "//common/bitrade",
        "//common/group",
        "//common/query/properties",
    ],
)

joined_library(
    name = "question",
    srcs = [
        "criteria.cc",
        "criteria.h",
        "dissection_question.cc",
        "dissection_question.h",
        "question.cc",
        "sieve.cc",
        "sieve.h",
    ],
    hdrs = ["question.h"],
    deps = [
        ":condition",
        ":expression",
        ":property",
        ":query",
        "//common/bitrade",
        "//common/dissection:evaluator",
        "//common/dissection:geometry",
        "//common/dissection:line",
        "//common/formats",
        "//common/group:group_keys",
        "//common/query/program",
        "//common/result",
        "//common/search",
        "//common/search/code",
        "//common/search/filter",
        "//common/util",
        "@system//:absl",
    ],
)

cc_library(
    name = "search_for",
    srcs = ["search_for.cc"],
    hdrs = ["search_for.h"],
    deps = [
        ":bounds",
        ":query",
        "//common/search:engine",
        "//common/util",
        "@system//:absl",
    ],
)

cc_test(
    name = "query_test",
    srcs = [
        "expression_test.cc",
        "question_test.cc",
    ],
    deps = [
        ":description",
        ":expression",
        ":question",
        ":search_for",
        "//common/bitrade",
        "//common/counting:expectation",
        "//tests/support/bitrades:samples",
        "@system//:gtest",
    ],
)
