"""Files that are not plain text: archives, workbooks and other binary files."""
