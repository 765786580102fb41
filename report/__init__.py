"""Makes what is handed in: the HTML report, the workbook and the owners' statements."""
