package(default_visibility = ["//visibility:public"])

cc_library(
    name = "filter_spec",
    hdrs = ["filter_spec.h"],
    deps = ["//common/bitrade:triangulation"],
)
