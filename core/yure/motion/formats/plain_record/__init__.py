"""What the columns of a record's plain table hold."""
