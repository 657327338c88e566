"""What the tabs work on: the document, the job queue and the preferences."""
