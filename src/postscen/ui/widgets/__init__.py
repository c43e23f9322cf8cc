"""The fields, text and tables that everything else is drawn with."""
