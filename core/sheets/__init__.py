"""Any spreadsheet -> cells, and cells -> values. It knows nothing of engines."""
