package(default_testonly = True)

cc_library(
    name = "simulation",
    srcs = [
        "fleet.cc",
        "fleet.h",
        "simulation.cc",
        "storm.cc",
        "storm.h",
        "world.cc",
        "world.h",
    ],
    hdrs = ["simulation.h"],
    deps = [
        "//coordinator/ledger",
        "//coordinator/verify",
        "//tests/support/queue:test_queue",
        "@system//:absl",
    ],
)

cc_test(
    name = "simulation_test",
    srcs = ["simulation_test.cc"],
    deps = [
        ":simulation",
        "@system//:gtest",
    ],
)

cc_binary(
    name = "simulate",
    srcs = ["simulate.cc"],
    deps = [
        ":simulation",
        "@system//:absl",
    ],
)
