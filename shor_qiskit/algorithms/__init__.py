"""The only code that joins the four stages: build, compile, run, decode."""
