"""Choice of method, transpiling, reports, estimates and export."""
