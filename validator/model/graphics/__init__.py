"""Graphics states, halftones, shadings, XObjects and transparency."""
