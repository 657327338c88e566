"""Results as tables, figures and drawings, with no Qt: the window, reports and the command line all show these."""
