"""Forms that change a scenario, design a study or settle an import."""
