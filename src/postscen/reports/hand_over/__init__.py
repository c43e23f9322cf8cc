"""The workbook that tells each hub and its depots what to do: an overview, and a sheet a hub."""
