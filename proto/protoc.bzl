"""Generates code from one .proto file with the system's protoc."""

def _protoc(name, src, outs, flags):
    # The generated includes must be the same whether or not this is the main repository.
    repository = native.repository_name()[1:]
    root = "external/" + repository if repository else "."
    native.genrule(
        name = name,
        srcs = [src],
        outs = outs,
        cmd = "protoc -I{} {} $(location {})".format(root, flags.replace("$(GENDIR)", "$(GENDIR)/" + root), src),
        visibility = ["//visibility:private"],
    )

def protocol_libraries(name, src, visibility = None):
    """Defines NAME_cc_proto (messages), NAME_cc_grpc (stubs and service) and NAME_py (both).

    Args:
      name: The prefix of the targets.
      src: A .proto file that imports no other.
      visibility: That of the three targets.
    """
    stem = src[:-len(".proto")]
    plugin = "--plugin=protoc-gen-grpc=$$(command -v {}) --grpc_out=$(GENDIR)"

    _protoc(name + "_generate_messages", src, [stem + ".pb.h", stem + ".pb.cc"], "--cpp_out=$(GENDIR)")
    native.cc_library(
        name = name + "_cc_proto",
        srcs = [stem + ".pb.cc"],
        hdrs = [stem + ".pb.h"],
        copts = ["-w"],
        deps = ["@system//:protobuf"],
        visibility = visibility,
    )

    _protoc(name + "_generate_grpc", src, [stem + ".grpc.pb.h", stem + ".grpc.pb.cc"], plugin.format("grpc_cpp_plugin"))
    native.cc_library(
        name = name + "_cc_grpc",
        srcs = [stem + ".grpc.pb.cc"],
        hdrs = [stem + ".grpc.pb.h"],
        copts = ["-w"],
        deps = [name + "_cc_proto", "@system//:grpc"],
        visibility = visibility,
    )

    python_files = [stem + "_pb2.py", stem + "_pb2_grpc.py"]
    _protoc(name + "_generate_python", src, python_files, "--python_out=$(GENDIR) " + plugin.format("grpc_python_plugin"))
    native.py_library(name = name + "_py", srcs = python_files, visibility = visibility)
