"""LibreOffice Calc: the Basic wrappers, the menu, reading and writing an open workbook, and install."""
