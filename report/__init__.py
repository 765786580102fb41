"""What is handed in: the HTML report, with its template, tables and figures."""
