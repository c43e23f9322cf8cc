"""Every sentence that compares, ranks or says what is proven.

`claim` holds the figures and how sure they are. The other modules only put them into words, for
pages, studies, the command line and reports alike.
"""
