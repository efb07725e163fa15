package(default_visibility = ["//visibility:public"])

cc_library(
    name = "triangulation",
    hdrs = [
        "shape.h",
        "triangulation.h",
    ],
)
