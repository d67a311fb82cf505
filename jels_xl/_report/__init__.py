"""Results become pages, which are written to a file or to a live workbook; and text formats."""
