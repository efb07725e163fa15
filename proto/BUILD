load("//third_party:joined_library.bzl", "joined_library")
load(":protoc.bzl", "protocol_libraries")

package(default_visibility = ["//visibility:public"])

exports_files(["bitrade.proto"])

protocol_libraries(
    name = "bitrade",
    src = "bitrade.proto",
)

protocol_libraries(
    name = "health",
    src = "health.proto",
    visibility = ["//coordinator/service:__pkg__"],
)

joined_library(
    name = "convert",
    srcs = [
        "convert.cc",
        "convert_counts.cc",
        "convert_run.cc",
        "field_checks.h",
    ],
    hdrs = ["convert.h"],
    deps = [
        ":bitrade_cc_proto",
        "//common/job",
        "//common/util",
        "@system//:absl",
    ],
)

cc_library(
    name = "grpc_setup",
    hdrs = ["grpc_setup.h"],
    deps = [
        "@system//:grpc",
        "@system//:protobuf",
    ],
)

cc_library(
    name = "run_standing",
    hdrs = ["run_standing.h"],
    visibility = [
        "//cli:__subpackages__",
        "//coordinator:__subpackages__",
    ],
    deps = [":bitrade_cc_proto"],
)

cc_test(
    name = "convert_test",
    size = "small",
    srcs = ["convert_test.cc"],
    deps = [
        ":convert",
        "@system//:gtest",
    ],
)
