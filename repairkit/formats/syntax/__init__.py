"""Between the bytes of one document and triples.

Start with `parsing`, which tells the syntax from the content. `serialising` goes the other way.
"""
