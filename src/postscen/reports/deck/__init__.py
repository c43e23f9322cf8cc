"""PowerPoint decks, in our own design or in a company's template."""
