"""The record formats of agencies, whose headers give the unit and the time step. Each has a module."""
