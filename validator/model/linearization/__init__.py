"""Linearized files (PDF Reference 1.4, Appendix F)."""
