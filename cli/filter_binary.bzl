"""Builds the bitrade program with filters of your own. See docs/filters.md."""

def bitrade_binary(name, srcs, deps = [], **kwargs):
    """A binary with every bitrade command, which also knows the filters in `srcs`.

    Args:
      name: The name of the binary.
      srcs: C++ files, each of which may define a bitrade::FilterRegistration.
      deps: Libraries that they need, besides //common/bitrade and the filter interface.
      **kwargs: Passed on to cc_binary.
    """
    native.cc_binary(name = name, srcs = srcs, deps = ["@bitrade//:filter_runtime"] + deps, **kwargs)
