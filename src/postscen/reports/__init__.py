"""Slides, workbooks, web pages and GeoJSON."""
