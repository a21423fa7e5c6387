"""The machinery behind spreadcheck. The public library is `spreadcheck`, also known as `verify.codes`."""

__version__ = "0.2.0"
__all__ = ["__version__"]
