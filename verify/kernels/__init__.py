"""The operations of `verify.algebra`, compiled and batched. Internal; knows nothing of claims."""

__all__: list[str] = []
