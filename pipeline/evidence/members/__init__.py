"""What a bridge's own member data say: which rows can be used, which checks each stands for, and what is assumed.

Nothing here applies a clause. Where a step compares a size that a clause gives, its docstring names that column.
"""
