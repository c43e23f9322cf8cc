"""Parts of pages that show scenarios, runs and plans."""
