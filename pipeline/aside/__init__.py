"""Calls to Great Expectations and scikit-learn, which the command line makes in a second process.

Each takes seconds to import, and an import holds the interpreter, so no thread can work beside it. These modules import
nothing slow until they are called, and take and give only arrays and plain values.
"""
