load(":protoc.bzl", "protocol_libraries")

package(default_visibility = ["//visibility:public"])

exports_files(["bitrade.proto"])

protocol_libraries(
    name = "bitrade",
    src = "bitrade.proto",
)
