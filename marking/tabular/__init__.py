"""Reading and writing CSV and XLSX tables, and files of scripts. Plain Python."""
