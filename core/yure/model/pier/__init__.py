"""The cantilever bridge pier."""
