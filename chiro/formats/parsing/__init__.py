"""What all readers share: records, nested lists, the user's options, and formats known only by sight.

Start with `record`.
"""
