"""The orthogonal packing problem: does this set of boxes fit?"""
