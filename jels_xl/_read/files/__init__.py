"""A CSV file or a workbook becomes grids of cells."""
