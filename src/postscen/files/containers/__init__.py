"""From bytes to cells: text, workbooks and zips.

Text may be UTF-8, UTF-16, or Windows-1251, -1252 or -1254, and a guessed code page is always
mentioned. Cells may be divided by commas, semicolons, tabs or bars, or as a `sep=` line says.
Workbooks may be xlsx, xls or ods. A zip may have an enclosing folder.
"""
