"""Annotations, actions, destinations, outlines, threads, forms, optional content and attachments."""
