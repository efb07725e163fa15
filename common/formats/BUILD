package(default_visibility = ["//visibility:public"])

cc_library(
    name = "formats",
    srcs = ["format.cc"],
    hdrs = [
        "format.h",
        "writer.h",
    ],
    deps = [
        "//common/bitrade:triangulation",
        "@system//:absl",
    ],
)
