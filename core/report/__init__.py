"""Results as plain blocks of text, tables and chart data, and as workbooks."""
