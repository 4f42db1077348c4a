"""The slow, obvious definitions that the kernels are tested against.

Plain Python on lists: nothing here imports NumPy or Manyfront.
"""
