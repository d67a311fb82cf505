"""The cell functions and the workbooks that go with them, for any spreadsheet program."""
