"""Excel on Windows: the VBA and ribbon, COM, install and doctor."""
